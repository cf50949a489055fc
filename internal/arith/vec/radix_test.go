package vec

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRows(rng *rand.Rand, count, n int, bound uint64) [][]uint32 {
	return slices.Collect(slices.Chunk(randomRow(rng, count*n, bound), n))
}

// timesRadix undoes a division by 2^32.
func timesRadix(m *Modulus, row []uint32) []uint32 {
	scaled := make([]uint32, len(row))
	for i, x := range row {
		if scaled[i] = x; x < m.P {
			scaled[i] = m.Reduce(uint64(x) << 32)
		}
	}
	return scaled
}

func TestToResidues(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		if m.P == 2 || m.P > 1<<30 {
			return
		}
		const first, last = Tile, 3 * Tile
		other := newModulus(1<<30-35, m.lanes())
		moduli := []*Modulus{m, other, other, m, m, other}
		for _, depth := range []int{0, 1, 8, 9, 16, 100} {
			rows, dst := randomRows(rng, depth, last, 1<<30), randomRows(rng, len(moduli), last, 1<<32)
			weights := randomBlock(rng, len(moduli), 1+depth, 1)
			var before [][]uint32
			for i, q := range moduli {
				copy(weights.Row(i), randomRow(rng, 1+depth, uint64(q.P)))
				before = append(before, slices.Clone(dst[i]))
			}
			ToResidues(moduli, dst, weights, rows, first, last)
			for i, q := range moduli {
				expectRow(t, "ToResidues, outside", dst[i][:first], func(c int) uint32 { return before[i][c] })
				expectRow(t, "ToResidues", timesRadix(q, dst[i][first:]), func(c int) (sum uint32) {
					for k, row := range append([][]uint32{before[i]}, rows...) {
						sum = mulAdd(q, sum, weights.Row(i)[k], row[first+c])
					}
					return sum
				})
			}
		}
	})
}

func TestToDigits(t *testing.T) {
	const first, last, digits = Tile, 3 * Tile, 9
	rng := rand.New(rand.NewPCG(1, 1))
	for _, p := range []uint32{1<<29 + 11, 998244353, 1<<30 - 35} {
		for _, depth := range []int{1, 15, 16, 31, 100, MaxDigitTerms} {
			rows, addend, weights := randomRows(rng, depth, last, 1<<30), randomRows(rng, digits, last, uint64(p)), randomBlock(rng, digits, depth, uint64(p))
			want := randomRows(rng, digits, last, 1)
			for c := first; c < last; c++ {
				var carry, digit big.Int
				for d := range digits {
					carry.Add(&carry, big.NewInt(int64(addend[d][c])))
					for k, row := range rows {
						carry.Add(&carry, digit.SetUint64(uint64(row[c])*uint64(weights.Row(d)[k])))
					}
					carry.QuoRem(&carry, big.NewInt(int64(p)), &digit)
					want[d][c] = uint32(digit.Uint64())
				}
			}
			for lanes := 0; lanes <= machineLanes; lanes += 8 {
				dst := randomRows(rng, digits, last, 1)
				newModulus(p, lanes).ToDigits(dst, addend, weights, rows, first, last, make([]uint64, last))
				if !slices.EqualFunc(dst, want, slices.Equal) {
					t.Fatalf("p=%d, depth %d, %d lanes: wrong digits", p, depth, lanes)
				}
			}
		}
	}
}

func TestAddHighSums(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		for _, depth := range []int{1, 2, 100} {
			rows, weights, dst := randomRows(rng, depth, 2*Tile, 1<<30), randomRow(rng, depth, 1<<22), slices.Repeat([]uint32{7}, 2*Tile)
			m.AddHighSums(dst, weights, rows, 0, len(dst))
			expectRow(t, "AddHighSums", dst, func(c int) uint32 {
				var sum uint64
				for k, row := range rows {
					sum += uint64(weights[k]) * uint64(row[c])
				}
				return 7 + uint32(sum>>32)
			})
		}
	})
}

func TestPolarize(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		if m.P == 2 || m.P > 1<<30 {
			return
		}
		const rows, cols, stride = 5, 2 * Strip, 2*Strip + 3
		block := func() Block { return Block{randomRow(rng, rows*stride, uint64(m.P)), rows, cols, stride} }
		x, y, dst := block(), block(), block()
		pairs, forms := [][2]int{{0, 0}, {0, 4}, {3, 1}, {2, 4}}, [][]int{{}, {1}, {0, 1, 2, 3, 3, 2, 1, 0}, make([]int, 9), make([]int, 40)}
		coefficients, q := randomRow(rng, 58, uint64(m.P)), NewQuadrics(stride, pairs, forms)
		m.Polarize(dst, x, y, q, coefficients, q.Scratch())
		for i, form := range forms {
			expectRow(t, "Polarize", timesRadix(m, timesRadix(m, dst.Row(i))), func(c int) (sum uint32) {
				for k, pair := range form {
					a, b := pairs[pair][0], pairs[pair][1]
					sum = mulAdd(m, sum, coefficients[k], mulAdd(m, mulAdd(m, 0, x.Row(a)[c], y.Row(b)[c]), x.Row(b)[c], y.Row(a)[c]))
				}
				return sum
			})
			coefficients = coefficients[len(form):]
		}
	})
}
