package ntt

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

func TestTruncatedIsThePrefixOfTheWhole(t *testing.T) {
	f, rng := field.New(P0), rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{1, 32, 33, 49, 130, 257, 300, 330, 384, 385, 1100} {
		n := TruncatedLen(size)
		if n < size || n > max(size+size/3, 48) {
			t.Fatalf("%d coefficients take %d points", size, n)
		}
		truncated, a, want, got := NewTruncated(f, n), f.RandomVector(rng, size), make([]uint32, Len(n)), make([]uint32, n)
		short := a[:(size+1)/2]
		NewPlan(f).ForwardPadded(want, short)
		if truncated.Forward(vec.OneRow(got), vec.OneRow(short)); !slices.Equal(got, want[:n]) {
			t.Fatalf("%d points: wrong values", n)
		}
		NewPlan(f).ForwardPadded(want, a)
		truncated.Inverse(vec.OneRow(want[:n]))
		f.Vec.Scale(want, want, f.Inv(uint32(Len(n))))
		if !slices.Equal(want[:n], append(a, make([]uint32, n-size)...)) {
			t.Fatalf("%d points: wrong coefficients", n)
		}
	}
}
