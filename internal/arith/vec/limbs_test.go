package vec

import (
	"math/big"
	"math/rand/v2"
	"slices"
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
				if !isLimbSum(dst, limbs, lane, stride, products) {
					t.Fatalf("trial %d, %d lanes: lane %d is wrong", trial, width, lane)
				}
			}
		}
	}
}

// isLimbSum reports whether a lane of dst is the sum of the products, in balanced limbs.
func isLimbSum(dst []int32, limbs, lane, stride int, products []LimbProduct) bool {
	var miss big.Int
	add := func(x int64, limb int) { miss.Add(&miss, new(big.Int).Lsh(big.NewInt(x), uint(limb*LimbBits))) }
	for i := range limbs {
		x := dst[i*stride+lane]
		if add(-int64(x), i); max(x, -x) > 1<<(LimbBits-1) {
			return false
		}
	}
	for _, p := range products {
		for j, w := range p.Weights {
			for k := max(0, p.Shift-j); k < min(p.Limbs, limbs+p.Shift-j); k++ {
				add(int64(w)*int64(p.Rows[k*stride+lane]), k+j-p.Shift)
			}
		}
	}
	return miss.Sign() == 0 || int(miss.TrailingZeroBits()) >= limbs*LimbBits
}

func TestPascal(t *testing.T) {
	const limbs, count = 2 * CarryTile, 20
	rng, modulus := rand.New(rand.NewPCG(1, 1)), new(big.Int).Lsh(big.NewInt(1), limbs*CarryBits)
	random := func(count int, bits uint) []uint64 {
		words := make([]uint64, count*(1+limbs))
		for i := range words {
			if i%(1+limbs) > 0 {
				words[i] = (rng.Uint64() | -rng.Uint64N(2)) >> (64 - bits)
			}
		}
		return words
	}
	values := func(words []uint64) (xs []*big.Int) {
		for integer := range slices.Chunk(words, 1+limbs) {
			x := new(big.Int)
			for _, limb := range slices.Backward(integer[1:]) {
				x.Lsh(x, CarryBits).Add(x, new(big.Int).SetUint64(limb))
			}
			xs = append(xs, x.Mod(x, modulus))
		}
		return xs
	}
	for width := 0; width <= machineLanes; width += 8 {
		g, constants := random(count, 64), random(PascalSteps, CarryBits)
		want := values(g)
		for _, c := range values(constants) {
			for k, x := range want {
				sum := new(big.Int).Add(x, c)
				want[k], c = sum.Mod(sum, modulus), x
			}
		}
		newModulus(3, width).pascal(g, constants, limbs)
		if !slices.EqualFunc(values(g), want, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
			t.Errorf("%d lanes: wrong sums", width)
		}
	}
}
