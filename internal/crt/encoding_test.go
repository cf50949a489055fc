package crt

import (
	"encoding"
	"encoding/hex"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestEncodingFixtures(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(-3), 64)
	sample := SampleOf(imageOf(Range{0, []*big.Int{long, long, long, long, long}, big.NewInt(2)}, 65521, 1))
	for _, c := range []struct {
		value encoding.BinaryMarshaler
		blank encoding.BinaryUnmarshaler
		hex   string
	}{
		{&sample, new(Sample), "01730105f1ff0000782c0000eac00000b8120000cfe30000"},
		{&Bound{big.NewInt(258), 300, []uint32{7}}, new(Bound), "0162ac020402010107000000"},
		{&Range{5, []*big.Int{new(big.Int), long}, big.NewInt(6)}, new(Range), "0172050202060013000000000000000003"},
	} {
		data, _ := c.value.MarshalBinary()
		if hex.EncodeToString(data) != c.hex {
			t.Errorf("%T is encoded as %x", c.value, data)
		}
		if err := c.blank.UnmarshalBinary(data); err != nil || fmt.Sprint(c.blank) != fmt.Sprint(c.value) {
			t.Errorf("%v is decoded as %v, error %v", c.value, c.blank, err)
		}
		for n := range data {
			if c.blank.UnmarshalBinary(data[:n]) == nil {
				t.Errorf("%T: %d bytes of it are accepted", c.value, n)
			}
		}
		if c.blank.UnmarshalBinary(append(data, 0)) == nil || c.blank.UnmarshalBinary(append([]byte{2}, data[1:]...)) == nil {
			t.Errorf("%T: a trailing byte or another version is accepted", c.value)
		}
	}
	if state := hex.EncodeToString(NewWitness(1).State()); state != "0177020100000201" {
		t.Errorf("the empty state is encoded as %s", state)
	}
}

// A state that parses may still be any matrix, even a singular one.
func TestWatchSurvivesAnyState(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		state := []byte{version, kindState}
		for range 16 {
			state = appendInteger(state, randomInteger(rng, rng.IntN(2)*rng.IntN(1<<rng.IntN(13))))
		}
		watch, err := NewWatch(state, 3)
		if _, short := NewWatch(state[:len(state)-1], 3); err != nil || short == nil {
			t.Fatalf("whole state: %v; truncated state: %v", err, short)
		}
		for range 10 {
			watch.Enough(SampleOf(randomImage(rng, 65521, 1, 3)))
		}
	}
}
