package lattice

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// gramSchmidt is the slow twin, in fractions: it returns the squared heights of
// the vectors, and their coordinates over those heights.
func gramSchmidt(vectors [][]float64) (squares []*big.Rat, mu [][]*big.Rat) {
	mu = make([][]*big.Rat, len(vectors))
	for i, v := range vectors {
		for j, u := range vectors[:i+1] {
			sum := new(big.Rat)
			for k := range v {
				term := new(big.Rat).SetFloat64(v[k])
				sum.Add(sum, term.Mul(term, new(big.Rat).SetFloat64(u[k])))
			}
			for k := range j {
				term := new(big.Rat).Mul(mu[i][k], mu[j][k])
				sum.Sub(sum, term.Mul(term, squares[k]))
			}
			if j == i {
				squares = append(squares, sum)
			} else {
				mu[i] = append(mu[i], sum.Quo(sum, squares[j]))
			}
		}
	}
	return squares, mu
}

func (b *Basis) vectors() (vectors [][]float64) {
	for i := range b.rank {
		vectors = append(vectors, b.Row(i))
	}
	return vectors
}

// knapsack returns the lattice of (e, e.x mod 2^30), for random x whose first
// planted entries add up to zero.
func knapsack(rng *rand.Rand, n, planted int) *Basis {
	b := NewBasis(n, 1)
	b.Extend()
	b.Row(0)[n] = 1 << 30
	for i := 2; i <= n; i++ {
		if b.Row(i)[n] = float64(rng.IntN(1 << 30)); i <= planted {
			b.Row(1)[n] -= b.Row(i)[n]
		}
	}
	return b
}

func TestReduceMeetsTheConditionsAndKeepsTheVolume(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 16; n++ {
		b := knapsack(rng, n, n/2)
		b.Reduce(math.Inf(1))
		squares, mu := gramSchmidt(b.vectors())
		volume := big.NewRat(1, 1)
		for i, square := range squares {
			volume.Mul(volume, square)
			for j, c := range mu[i] {
				m, _ := c.Float64()
				ratio, _ := new(big.Rat).Quo(square, squares[j]).Float64()
				if math.Abs(m) > 0.51 || j == i-1 && ratio+m*m < 0.89 {
					t.Fatalf("rank %d: vectors %d and %d have mu %g and ratio %g", n+1, j, i, m, ratio)
				}
			}
		}
		if volume.Cmp(big.NewRat(1<<60, 1)) != 0 {
			t.Fatalf("rank %d: squared volume %v", n+1, volume)
		}
	}
}

func TestReduceKeepsTheShortVectorAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		b := knapsack(rng, 6, 4)
		b.Reduce(2) // the planted vector's very length
		if got := b.vectors(); len(got) != 1 ||
			!slices.Equal(got[0], []float64{1, 1, 1, 1, 0, 0, 0}) && !slices.Equal(got[0], []float64{-1, -1, -1, -1, 0, 0, 0}) {
			t.Fatalf("left %v", got)
		}
	}
}

func TestWrongHeightsProveNothing(t *testing.T) {
	b := knapsack(rand.New(rand.NewPCG(3, 3)), 8, 3)
	b.Reduce(math.Inf(1))
	f := b.frame()
	if s := b.leastStretch(f); !(s > 0.999 && s < 1) {
		t.Errorf("the true frame has stretch %g", s)
	}
	f.Lower[len(f.Lower)-1] *= 3
	if s := b.leastStretch(f); s > 1.0/3 {
		t.Errorf("a height three times too large has stretch %g", s)
	}
}
