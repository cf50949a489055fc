package vec

import (
	"math/big"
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

func TestWideProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, depth := range []int{0, 1, 9, MaxWideDepth} {
		limbs := make([]uint64, depth*(WideRows+WideCols))
		for i := range limbs {
			limbs[i] = (rng.Uint64() | -rng.Uint64N(1+uint64(depth/9))) >> (64 - WideBits)
		}
		for _, whole := range []bool{false, hasIFMA} {
			words, got := make([]uint32, 2*len(limbs)), make([]WideSums, 2*WideRows)
			for i, limb := range limbs {
				putWide(words[2*i:], limb, whole)
			}
			integers.wideProduct(got, 2, words[:2*depth*WideRows], words[2*depth*WideRows:], whole)
			for at := range WideRows * WideCols {
				i, j := at/WideCols, at%WideCols
				var miss, x, y big.Int
				miss.Add(miss.Lsh(x.SetUint64(got[2*i].High[j]), WideBits), y.SetUint64(got[2*i].Low[j]))
				for k := range depth {
					miss.Sub(&miss, x.Mul(x.SetUint64(limbs[k*WideRows+i]), y.SetUint64(limbs[depth*WideRows+k*WideCols+j])))
				}
				if miss.Sign() != 0 || max(got[2*i].High[j], got[2*i].Low[j]) >= 1<<63 {
					t.Fatalf("depth %d, IFMA %v: sum (%d, %d) is wrong", depth, whole, i, j)
				}
			}
		}
	}
}
