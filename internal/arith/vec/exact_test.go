package vec

import (
	"math/rand/v2"
	"testing"
)

func TestExactSums(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		const stride = ExactCols + 3
		for _, depth := range []int{0, 1, 2, 15, 16, 17, 100} {
			a, b := randomRow(rng, depth*ExactRows, 1<<32), randomRow(rng, depth*ExactCols, 1<<32)
			got, want, dot := [ExactRows * stride]uint64{}, [ExactRows * stride]uint64{}, uint64(0)
			for k := range depth {
				dot += uint64(a[k]) * uint64(b[k])
				for i := range ExactRows * ExactCols {
					row, col := i/ExactCols, i%ExactCols
					want[row*stride+col] += uint64(a[k*ExactRows+row]) * uint64(b[k*ExactCols+col])
				}
			}
			if m.exactProduct(got[:], stride, a, b); got != want || m.exactDot(a[:depth], b) != dot {
				t.Fatalf("depth %d: wrong sums", depth)
			}
		}
	})
}

func BenchmarkExactProduct(b *testing.B) {
	const depth = 512
	dst, x, y := make([]uint64, ExactRows*ExactCols), make([]uint32, depth*ExactRows), make([]uint32, depth*ExactCols)
	for b.Loop() {
		ExactProduct(dst, ExactCols, x, y)
	}
}
