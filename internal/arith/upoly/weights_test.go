package upoly

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
)

func TestWeightsUndoPowerSums(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []uint32{1009, 998244353, 1<<31 - 1} {
		f := field.New(p)
		for _, n := range []int{1, 2, 64, 65, 128, 257, 700} {
			xs := make([]uint32, n)
			for j, x := range rng.Perm(1009)[:n] {
				xs[j] = uint32(x)
			}
			want, sums := f.RandomVector(rng, n), make([]uint32, n)
			for j, term := range want {
				for i := range sums {
					sums[i], term = f.Add(sums[i], term), f.Mul(term, xs[j])
				}
			}
			zeros := make([]uint32, n)
			if NewPoints(f, xs).Weights(sums, zeros); !slices.Equal(sums, want) || len(Trim(zeros)) > 0 {
				t.Errorf("%d points modulo %d: wrong weights", n, p)
			}
		}
	}
}

func TestResultantIsTheProductOverTheRoots(t *testing.T) {
	f, rng := field.New(13), rand.New(rand.NewPCG(3, 4))
	for range 500 {
		roots, lead, b := f.RandomVector(rng, 1+rng.IntN(6)), 1+rng.Uint32N(12), Random(f, 2+rng.IntN(6), rng)
		want := f.Pow(lead, uint64(max(b.Degree(), 0)))
		for _, x := range roots {
			want = f.Mul(want, Evaluate(f, b, x))
		}
		if a := Scale(f, NewPoints(f, roots).Product(), lead); Resultant(f, a, b) != want {
			t.Fatalf("Res(%v, %v) = %d, not %d", a, b, Resultant(f, a, b), want)
		}
	}
}
