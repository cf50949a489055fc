package codec

import (
	"bytes"
	"slices"
	"testing"
)

func TestRunsAreAListOfPairs(t *testing.T) {
	numbers, ends := []int32{5, 6, 7, 0, 299, 2, 3, 1}, [][2]int32{{5, 8}, {0, 1}, {299, 300}, {2, 4}, {1, 2}}
	pairs := func(ends [][2]int32) []byte {
		return Encode(func(c *Codec) {
			List(c, &ends, func(c *Codec, run *[2]int32) {
				Number(c, &run[0])
				Number(c, &run[1])
			})
		})
	}
	data := Encode(func(c *Codec) { Runs(c, &numbers, 300) })
	if !bytes.Equal(data, pairs(ends)) {
		t.Fatalf("the bytes are %v, not %v", data, pairs(ends))
	}
	var read []int32
	code := func(c *Codec) { Runs(c, &read, 300) }
	if err := Decode(data, code); err != nil || !slices.Equal(read, numbers) {
		t.Fatalf("read %v (%v)", read, err)
	}
	for _, damaged := range [][]byte{
		data[:len(data)-1], data[:len(data)-2],
		pairs([][2]int32{{-1, 2}}), pairs([][2]int32{{3, 2}}), pairs([][2]int32{{299, 301}}), pairs([][2]int32{{0, 200}, {0, 200}}),
	} {
		if Decode(damaged, code) == nil {
			t.Errorf("%v is accepted", damaged)
		}
	}
}
