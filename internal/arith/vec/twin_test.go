package vec

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// testPrimes has the extremes, and the primes on each side of 2^30, where the
// bounds on sums change.
var testPrimes = []uint32{2, 3, 65521, 998244353, 1<<30 - 35, 1<<30 + 3, 1_300_000_003, 1_431_655_751, 1<<31 - 1}

// forEachModulus runs test for each prime at each width that this machine has,
// plain Go included.
func forEachModulus(t *testing.T, test func(t *testing.T, m *Modulus, rng *rand.Rand)) {
	for _, p := range testPrimes {
		for lanes := 0; lanes <= machineLanes; lanes += 8 {
			t.Run(fmt.Sprintf("p=%d/lanes=%d", p, lanes), func(t *testing.T) {
				test(t, newModulus(p, lanes), rand.New(rand.NewPCG(uint64(p), 1)))
			})
		}
	}
}

// randomRow returns numbers below bound; every other row is mostly the largest.
func randomRow(rng *rand.Rand, n int, bound uint64) []uint32 {
	row, extreme := make([]uint32, n), rng.IntN(2) == 0
	for i := range row {
		row[i] = uint32(rng.Uint64N(bound))
		if extreme && rng.IntN(16) > 0 {
			row[i] = uint32(bound - 1)
		}
	}
	return row
}

func looseBound(m *Modulus) uint64 { return uint64(max(m.P, 1<<30)) }

// mulAdd is the oracle of every kernel.
func mulAdd(m *Modulus, sum, a, b uint32) uint32 {
	return uint32((uint64(sum) + uint64(a)*uint64(b)) % uint64(m.P))
}

func expectRow(t *testing.T, name string, got []uint32, want func(i int) uint32) {
	t.Helper()
	for i := range got {
		if got[i] != want(i) {
			t.Fatalf("%s of length %d: entry %d is %d, not %d", name, len(got), i, got[i], want(i))
		}
	}
}

func TestRows(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		p := uint64(m.P)
		for _, n := range []int{0, 1, 7, 8, 9, 15, 16, 17, 33, 128, 145, 700} {
			a, b, c, dst := randomRow(rng, n, p), randomRow(rng, n, p), randomRow(rng, 1, p)[0], make([]uint32, n)
			x, y, loose := randomRow(rng, n, 1<<32), randomRow(rng, n, 1<<32), randomRow(rng, n, looseBound(m))
			m.Add(dst, a, b)
			expectRow(t, "Add", dst, func(i int) uint32 { return mulAdd(m, a[i], b[i], 1) })
			m.Sub(dst, a, b)
			expectRow(t, "Sub", dst, func(i int) uint32 { return mulAdd(m, a[i], b[i], m.P-1) })
			m.Mul(dst, x, y)
			expectRow(t, "Mul", dst, func(i int) uint32 { return mulAdd(m, 0, x[i], y[i]) })
			m.Scale(dst, x, c)
			expectRow(t, "Scale", dst, func(i int) uint32 { return mulAdd(m, 0, x[i], c) })
			copy(dst, a)
			m.AddScaled(dst, x, c)
			expectRow(t, "AddScaled", dst, func(i int) uint32 { return mulAdd(m, a[i], x[i], c) })
			var dot uint32
			for i := range a {
				dot = mulAdd(m, dot, loose[i], a[i])
			}
			expectRow(t, "Dot", []uint32{m.Dot(loose, a)}, func(int) uint32 { return dot })
		}
	})
}

func TestSumsOfRows(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		const n = 37
		for _, terms := range []int{0, 1, 2, 3, 8, 9, 16, 17, 100} {
			coefs := randomRow(rng, terms, uint64(m.P))
			as := slices.Collect(slices.Chunk(randomRow(rng, terms*n, looseBound(m)), n))
			bs := slices.Collect(slices.Chunk(randomRow(rng, terms*n, uint64(m.P)), n))
			dst := randomRow(rng, n, 1<<32)
			m.Combine(dst, coefs, as)
			expectRow(t, "Combine", dst, func(i int) (sum uint32) {
				for j := range as {
					sum = mulAdd(m, sum, coefs[j], as[j][i])
				}
				return sum
			})
			m.SumOfProducts(dst, as, bs)
			expectRow(t, "SumOfProducts", dst, func(i int) (sum uint32) {
				for j := range as {
					sum = mulAdd(m, sum, as[j][i], bs[j][i])
				}
				return sum
			})
		}
	})
}

func randomBlock(rng *rand.Rand, rows, cols int, bound uint64) Block {
	stride := cols + rng.IntN(3)
	return Block{randomRow(rng, rows*stride, bound), rows, cols, stride}
}

func TestMatMul(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		for _, size := range [][3]int{{0, 3, 3}, {3, 0, 3}, {1, 1, 1}, {4, 9, 16}, {7, 400, 19}, {101, 5, 41}, {5, 20, 270}, {20, 400, 16}, {20, 30, 80}} {
			a, b := randomBlock(rng, size[0], size[1], looseBound(m)), randomBlock(rng, size[1], size[2], uint64(m.P))
			c := randomBlock(rng, size[0], size[2], uint64(m.P))
			before := slices.Clone(c.Data)
			m.MatMulAdd(c, a, b)
			expectRow(t, "MatMulAdd", c.Data, func(at int) uint32 {
				i, j, sum := at/c.Stride, at%c.Stride, before[at]
				for k := 0; k < a.Cols && j < c.Cols; k++ {
					sum = mulAdd(m, sum, a.Row(i)[k], b.Row(k)[j])
				}
				return sum
			})
		}
	})
}

func TestButterfliesMatchTheirTwins(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		if m.P == 2 || m.P > 1<<30 {
			return
		}
		for n := 1; n <= 4*cachedBlock; n *= 2 {
			twiddles, block := m.NewTwiddles(randomRow(rng, 2*n, uint64(m.P))), rng.IntN(4)
			check := func(name string, bound uint32, wide func(Block, Twiddles, int), twin func([]uint32, Twiddles, int)) {
				got := randomBlock(rng, 1+rng.IntN(3), n, uint64(bound))
				want := got
				want.Data = slices.Clone(got.Data)
				wide(got, twiddles, block)
				for i := range want.Rows {
					twin(want.Row(i), twiddles, block)
				}
				expectRow(t, name, got.Data, func(i int) uint32 { return want.Data[i] })
			}
			check("Split", 4*m.P, m.Split, m.splitGeneric)
			check("Merge", 2*m.P, m.Merge, m.mergeGeneric)
		}
	})
}
