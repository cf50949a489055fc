package upoly

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
)

// irreducibleByPowers is the slow twin: no factor has a degree up to half of a's.
func irreducibleByPowers(f *field.Field, a Poly) bool {
	ring := NewQuotient(f, a)
	power := ring.Reduce(Poly{0, 1})
	for range a.Degree() / 2 {
		power = ring.Pow(power, uint64(f.P))
		if len(GCD(f, a, Sub(f, power, Poly{0, 1}))) != 1 {
			return false
		}
	}
	return true
}

func TestIrreduciblesAreThosePlanted(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []uint32{2, 3, 5, 101, 65537, 1<<31 - 1} {
		f := field.New(p)
		for range 40 {
			var planted []Factor
			var roots []uint32
			var degrees []int
			a, most := Poly{p - 1}, 1+rng.IntN(14)
			for range rng.IntN(9) {
				g, degree := Poly(nil), 1+rng.IntN(most)
				for g == nil || !irreducibleByPowers(f, g) {
					g = append(f.RandomVector(rng, degree), 1)
				}
				if len(GCD(f, a, g)) > 1 {
					continue
				}
				factor := Factor{g, 1 + rng.IntN(2)*rng.IntN(6)}
				planted, degrees = append(planted, factor), append(degrees, degree)
				if a = Mul(f, a, Pow(f, g, factor.Multiplicity)); degree == 1 {
					roots = append(roots, f.Neg(g[0]))
				}
			}
			slices.SortFunc(planted, func(a, b Factor) int { return Compare(a.Poly, b.Poly) })
			slices.Sort(roots)
			slices.Sort(degrees)
			if got := Irreducibles(f, a); !reflect.DeepEqual(got, planted) {
				t.Fatalf("modulo %d: factors %v, want %v", p, got, planted)
			}
			if got := Roots(f, a); !slices.Equal(got, roots) {
				t.Fatalf("modulo %d: roots %v, want %v", p, got, roots)
			}
			if got := FactorDegrees(f, SquarefreePart(f, a)); !slices.Equal(got, degrees) {
				t.Fatalf("modulo %d: degrees %v, want %v", p, got, degrees)
			}
		}
	}
}

// There are 2, 2 and 56 irreducibles of degrees 1, 3 and 9 over GF(2).
func TestFactorsOfAFieldEquation(t *testing.T) {
	a := make(Poly, 513)
	a[1], a[512] = 1, 1
	count := map[int]int{}
	for _, factor := range Irreducibles(field.New(2), a) {
		count[factor.Poly.Degree()]++
	}
	if want := map[int]int{1: 2, 3: 2, 9: 56}; !reflect.DeepEqual(count, want) {
		t.Errorf("T^512 - T has factors %v, want %v", count, want)
	}
}
