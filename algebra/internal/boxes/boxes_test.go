package boxes

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"testing"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/job"
)

// Stored jobs depend on these bytes.
func TestABoxKeepsItsEncoding(t *testing.T) {
	found := []roots.Root{{Real: true, Box: []roots.Coordinate{{Re: roots.Interval{big.NewRat(-1, 2), big.NewRat(0, 1)}}}}}
	data := codec.Encode(func(c *codec.Codec) { codec.List(c, &found, codeRoot) })
	if got := hex.EncodeToString(data); got != "0102000202020202010002020002000000020100" {
		t.Errorf("the bytes are %s", got)
	}
	read, err := collect(t.Context(), job.Held([][]byte{data}), codeRoot)
	if err != nil || fmt.Sprint(Of(forAnswer(read))) != fmt.Sprint(found) {
		t.Errorf("read %v, %v", read, err)
	}
	for i := range data {
		if _, err := collect(t.Context(), job.Held([][]byte{data[:i]}), codeRoot); err == nil {
			t.Errorf("the first %d bytes pass", i)
		}
	}
}
