package spool

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomInteger(rng *rand.Rand, words int) *big.Int {
	digits := make([]big.Word, words)
	for i := range digits {
		digits[i] = big.Word(rng.Uint64())
	}
	a := new(big.Int).SetBits(digits)
	if rng.IntN(2) == 0 {
		a.Neg(a)
	}
	return a
}

func TestPiecesKeepTheirOrderAcrossBatches(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var got, want bytes.Buffer
	w := New(t.Context(), &got)
	for got.Len() == 0 || rng.IntN(500) > 0 {
		a, text := randomInteger(rng, rng.IntN(10)), strings.Repeat(",", rng.IntN(2000))
		w.Integer(a)
		w.Text(text)
		want.WriteString(a.String() + text)
		if rng.IntN(200) == 0 {
			w.Later(1, func() []byte { return []byte(text) })
			want.WriteString(text)
		}
	}
	if err := w.Flush(); err != nil || !bytes.Equal(got.Bytes(), want.Bytes()) {
		t.Errorf("wrote %d bytes that differ from the %d wanted; error %v", got.Len(), want.Len(), err)
	}
}

func TestNothingIsSpelledAfterAnError(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	w := New(t.Context(), closed)
	for range 2 { // a batch is written while the next is spelled
		w.Later(1<<30, func() []byte { return make([]byte, 1<<20) })
	}
	w.Later(1, func() []byte {
		t.Error("a piece was spelled in vain")
		return nil
	})
	if err := w.Flush(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkIntegers(b *testing.B) {
	a := randomInteger(rand.New(rand.NewPCG(1, 2)), 500)
	w := New(b.Context(), io.Discard)
	b.SetBytes(int64(len(a.String())))
	for b.Loop() {
		w.Integer(a)
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
}
