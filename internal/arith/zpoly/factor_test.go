package zpoly

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

func randomInteger(rng *rand.Rand, bits int) *big.Int {
	c := new(big.Int)
	for i := range bits {
		c.SetBit(c, i, rng.UintN(2))
	}
	if rng.IntN(2) == 0 {
		c.Neg(c)
	}
	return c
}

// eisenstein returns a polynomial that is irreducible by his criterion at 2.
func eisenstein(rng *rand.Rand, n, bits int) Poly {
	a := make(Poly, n+1)
	for i := range a {
		a[i] = new(big.Int).Lsh(randomInteger(rng, rng.IntN(bits+1)), 1)
	}
	a[0].Lsh(a[0].Add(a[0], one), 1)
	a[n].Add(a[n], one)
	return Primitive(a)
}

// sumOfRoots returns the minimal polynomial of c plus the square roots of distinct
// primes. Modulo any prime its factors are of degree 1 or 2 (Swinnerton-Dyer).
func sumOfRoots(c int64, primes ...int64) Poly {
	a := FromWords([]int64{-c, 1})
	for _, p := range primes {
		var even, odd Poly // a(T + sqrt(p)) = even + sqrt(p) odd
		for _, x := range slices.Backward(a) {
			even, odd = Add(Add(Mul(even, Poly{zero, one}), Scale(odd, big.NewInt(p))), Poly{x}), Add(Mul(odd, Poly{zero, one}), even)
		}
		a = Sub(Mul(even, even), Scale(Mul(odd, odd), big.NewInt(p)))
	}
	return a
}

func checkPlanted(t *testing.T, planted []Factor) {
	t.Helper()
	slices.SortFunc(planted, func(a, b Factor) int { return Compare(a.Poly, b.Poly) })
	planted = slices.CompactFunc(planted, func(a, b Factor) bool { return Equal(a.Poly, b.Poly) })
	a := FromWords([]int64{-6})
	for _, factor := range planted {
		a = Mul(a, Product(slices.Repeat([]Poly{factor.Poly}, factor.Multiplicity)))
	}
	got, err := Irreducibles(t.Context(), a)
	if err != nil || !slices.EqualFunc(got, planted, func(a, b Factor) bool { return Equal(a.Poly, b.Poly) && a.Multiplicity == b.Multiplicity }) {
		t.Fatalf("factors %v, %v; want %v", got, err, planted)
	}
}

func TestIrreduciblesAreThosePlanted(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		var planted []Factor
		most, bits := 1+rng.IntN(16), 1<<rng.IntN(9)
		for range rng.IntN(6) {
			g := eisenstein(rng, 1+rng.IntN(most), bits)
			switch rng.IntN(8) {
			case 0:
				g = Poly{zero, one}
			case 1, 2:
				g = sumOfRoots(rng.Int64N(5), []int64{2, 3, 5, 7}[rng.IntN(3):]...)
			}
			planted = append(planted, Factor{g, 1 + rng.IntN(2)*rng.IntN(3)})
		}
		checkPlanted(t, planted)
	}
}

func TestManyModularFactors(t *testing.T) {
	checkPlanted(t, []Factor{{sumOfRoots(0, 2, 3, 5, 7, 11, 13), 1}, {sumOfRoots(1, 2, 3, 5, 7, 17), 1}})
}

// T^60 - 1 has a factor for each divisor d of 60, of degree phi(d).
func TestCyclotomicFactors(t *testing.T) {
	factors, err := Irreducibles(t.Context(), inflate(FromWords([]int64{-1, 1}), 60))
	var degrees []int
	for _, factor := range factors {
		degrees = append(degrees, degree(factor.Poly))
	}
	if err != nil || !slices.Equal(degrees, []int{1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16}) {
		t.Errorf("degrees %v, %v", degrees, err)
	}
}

func TestSmallFactorsBesideAHugeOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	checkPlanted(t, []Factor{{eisenstein(rng, 200, 3000), 1}, {eisenstein(rng, 1, 9), 1}, {eisenstein(rng, 5, 40), 1}})
}

// The first primes that are tried divide the ends, or the discriminant.
func TestUnluckyPrimesAreSkipped(t *testing.T) {
	var p []int64
	for f := range trialFields {
		if p = append(p, int64(f.P)); len(p) == 3 {
			break
		}
	}
	var planted []Factor
	for _, a := range [][]int64{{1, p[0]}, {p[1], 1}, {1, 1}, {1 + p[2], 1}} {
		planted = append(planted, Factor{FromWords(a), 1})
	}
	checkPlanted(t, planted)
}

func TestFactoringStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Irreducibles(ctx, sumOfRoots(0, 2, 3, 5)); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestLiftedFactorsMultiplyBack(t *testing.T) {
	f, a := field.New(1000003), eisenstein(rand.New(rand.NewPCG(3, 3)), 70, 300)
	var factors []upoly.Poly
	for _, factor := range upoly.Irreducibles(f, Mod(f, a)) {
		factors = append(factors, factor.Poly)
	}
	r := newRecombination(a, f, factors, f)
	for _, k := range []int{2, 7, 8, 33} {
		if err := r.tree.lift(t.Context(), r.tower, k); err != nil {
			t.Fatal(err)
		}
		rest := Poly{one}
		for _, leaf := range r.leaves {
			rest = mulClassical(rest, leaf.value)
		}
		if len(factors) < 3 || len(r.tower.at(k).reduce(Sub(a, rest))) > 0 {
			t.Fatalf("%d factors are wrong modulo p^%d", len(factors), k)
		}
	}
}

func TestLogDerivativeBoundHolds(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		g, h := eisenstein(rng, 1+rng.IntN(9), 60), eisenstein(rng, 1+rng.IntN(9), 60)
		a := Mul(g, h)
		for j, c := range low(Mul(h, Derivative(g)), degree(a)-1) {
			if bound := logDerivativeBound(a, j); float64(c.BitLen()-1) > bound {
				t.Fatalf("coefficient %d is %v, above 2^%g", j, c, bound)
			}
		}
	}
}

func TestQuotientsAndCommonDivisors(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		bits := 1 << rng.IntN(8)
		g, a, b := eisenstein(rng, 1+rng.IntN(50), bits), eisenstein(rng, 4+rng.IntN(50), bits), eisenstein(rng, 3, bits)
		if got := GCD(Scale(Mul(a, g), big.NewInt(-10)), Mul(b, g)); !Equal(got, g) {
			t.Fatalf("gcd %v, want %v", got, g)
		}
		if got, ok := Quo(Mul(a, g), g); !ok || !Equal(got, a) {
			t.Fatalf("quotient %v, want %v", got, a)
		}
		if divides(g, Add(Mul(a, g), Poly{one})) || divides(Scale(g, big.NewInt(2)), Mul(a, g)) {
			t.Fatalf("%v divides too much", g)
		}
	}
	// A quotient far higher than the dividend: ((T^40 - 1)/(T - 1))^30.
	below, above := FromWords([]int64{-1, 1}), Sub(append(zeros(40), one), Poly{one})
	a, b := Product(slices.Repeat([]Poly{above}, 30)), Product(slices.Repeat([]Poly{below}, 30))
	if q, ok := Quo(a, b); !ok || !Equal(Mul(q, b), a) {
		t.Error("a high quotient is missed")
	}
}
