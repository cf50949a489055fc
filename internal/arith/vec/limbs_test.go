package vec

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestSumLimbProducts(t *testing.T) {
	const lanes, stride = 2 * Tile, 2*Tile + 5
	rng := rand.New(rand.NewPCG(1, 1))
	signed := func(n int, bits uint) []int32 {
		limbs, sign := make([]int32, n), 1-2*rng.Int32N(2)
		for i, x := range randomRow(rng, n, 2<<bits+1) {
			limbs[i] = sign * (int32(x) - 1<<bits)
		}
		return limbs
	}
	for trial := range 60 {
		limbs, products := 1+rng.IntN(8), make([]LimbProduct, 1+rng.IntN(3))
		for i := range products {
			n := rng.IntN(6)
			products[i] = LimbProduct{signed(n*stride, LimbBits), signed(rng.IntN(6), LimbBits-1), n, rng.IntN(12) - 4}
		}
		if trial%10 == 0 {
			products = []LimbProduct{{signed(MaxLimbTerms*stride, LimbBits-1), signed(MaxLimbTerms, LimbBits-1), MaxLimbTerms, MaxLimbTerms - 1}}
		}
		for width := 0; width <= machineLanes; width += 8 {
			dst := make([]int32, limbs*stride)
			newModulus(3, width).sumLimbProducts(dst, limbs, lanes, stride, products)
			for lane := range lanes {
				var miss big.Int
				add := func(x int64, limb int) { miss.Add(&miss, new(big.Int).Lsh(big.NewInt(x), uint(limb*LimbBits))) }
				for i := range limbs {
					x := dst[i*stride+lane]
					if add(-int64(x), i); max(x, -x) > 1<<(LimbBits-1) {
						t.Fatalf("trial %d, %d lanes: a limb is not balanced", trial, width)
					}
				}
				for _, p := range products {
					for j, w := range p.Weights {
						for k := max(0, p.Shift-j); k < min(p.Limbs, limbs+p.Shift-j); k++ {
							add(int64(w)*int64(p.Rows[k*stride+lane]), k+j-p.Shift)
						}
					}
				}
				if miss.Sign() != 0 && int(miss.TrailingZeroBits()) < limbs*LimbBits {
					t.Fatalf("trial %d, %d lanes: lane %d is wrong", trial, width, lane)
				}
			}
		}
	}
}
