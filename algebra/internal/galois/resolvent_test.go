package galois

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/perm"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/expr"
)

func expression(t *testing.T, text string) expr.Sum {
	t.Helper()
	s, err := system.Read("test", []byte("r1,r2,r3,r4,r5\n0\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	sums, err := s.Equations.ExpandExact(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return sums[0]
}

func linear(root *big.Rat) zpoly.Poly { return zpoly.Poly{new(big.Int).Neg(root.Num()), root.Denom()} }

// With rational roots the product over all permutations is exact, and a power of the resolvent.
func TestResolventOfRationalRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for text, index := range map[string]int{"r1+r2": 10, "r1*r2+r3*r4": 15, "r1-2*r2^3+7": 20, "r1*r2*r3*r4*r5": 1, "r1+2*r2+3*r3*r4^2": 120} {
		theta := expression(t, text)
		theta[0].Coefficient = expr.Mul(theta[0].Coefficient, big.NewRat(1, 1+int64(index)/120))
		var roots []*big.Rat
		var factors, all []zpoly.Poly
		for i := range int64(5) {
			roots = append(roots, big.NewRat(10*i-20+rng.Int64N(10), 3))
			factors = append(factors, linear(roots[i]))
		}
		for a := range perm.FromCycles(perm.SymmetricCycles(5)).Elements() {
			value := expr.Zero
			for _, term := range theta {
				product := term.Coefficient
				for p := range term.Monomial.Powers {
					product = expr.Mul(product, expr.Pow(roots[a[p.Atom]], p.Exponent))
				}
				value = expr.Add(value, product)
			}
			all = append(all, linear(value))
		}
		got, err := Resolvent(t.Context(), zpoly.Product(factors), theta)
		if err != nil || len(got)-1 != index {
			t.Fatalf("%s: degree %d, %v", text, len(got)-1, err)
		}
		power := got
		for range 120/index - 1 {
			power = zpoly.Mul(power, got)
		}
		if !zpoly.Equal(power, zpoly.Product(all)) {
			t.Errorf("%s: wrong resolvent %v", text, got)
		}
	}
}

func TestCubicResolvent(t *testing.T) {
	// For T^4 + bT^2 + cT + d it is T^3 - bT^2 - 4dT + 4bd - c^2.
	got, err := Resolvent(t.Context(), parse("7 5 3 0 1"), expression(t, "r1*r2+r3*r4"))
	if err != nil || !zpoly.Equal(got, parse("59 -28 -3 1")) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestResolventOfAHighPower(t *testing.T) {
	got, err := Resolvent(t.Context(), parse("-2 0 0 1"), expression(t, "r1^10000"))
	if want := new(big.Int).Lsh(big.NewInt(-1), 10000); err != nil || !zpoly.Equal(got, append(zpoly.Poly{want}, parse("0 0 1")...)) {
		t.Errorf("got a polynomial of degree %d, %v", len(got)-1, err)
	}
}

func TestHugeResolventIsRefused(t *testing.T) {
	if _, err := Resolvent(t.Context(), exponential(10), expression(t, "r1^1000000")); err == nil || !strings.Contains(err.Error(), "degree 1000000") {
		t.Errorf("got %v", err)
	}
	if _, err := Resolvent(t.Context(), exponential(10), expression(t, "r1+2*r2+3*r3+4*r4")); err == nil || !strings.Contains(err.Error(), "degree 5040") {
		t.Errorf("got %v", err)
	}
}
