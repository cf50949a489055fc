package mpoly

import (
	"math/rand/v2"
	"testing"

	"github.com/geores/geores/internal/arith/field"
)

func randomPoly(r Ring, rng *rand.Rand) Poly {
	var a Poly
	m := make(Monomial, r.Variables)
	for range rng.IntN(8) {
		for v := range m {
			m[v] = rng.Uint32N(3)
		}
		a.Append(r.Field.Random(rng), m)
	}
	return r.Normalize(a)
}

func TestOrders(t *testing.T) {
	for _, c := range []struct {
		order        Order
		above, below Monomial
	}{
		{Grevlex, Monomial{0, 2, 0}, Monomial{1, 0, 1}},
		{Grevlex, Monomial{0, 0, 2}, Monomial{1, 0, 0}},
		{Lex, Monomial{1, 0, 1}, Monomial{0, 5, 0}},
		{Eliminate(1), Monomial{1, 0, 0}, Monomial{0, 5, 0}},
		{Eliminate(1), Monomial{1, 0, 2}, Monomial{1, 1, 0}},
		{Eliminate(2), Monomial{0, 2, 0}, Monomial{1, 0, 7}},
	} {
		if c.order.Compare(c.above, c.below) != 1 || c.order.Compare(c.below, c.above) != -1 || c.order.Compare(c.above, c.above) != 0 {
			t.Errorf("order %d does not put %v above %v", c.order, c.above, c.below)
		}
	}
}

func TestArithmeticCommutesWithEvaluation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		f := field.New([]uint32{2, 7, 1<<31 - 1}[trial%3])
		r := Ring{Field: f, Variables: 3, Order: Order(rng.IntN(4) - 1)}
		a, b := randomPoly(r, rng), randomPoly(r, rng)
		point := []uint32{f.Random(rng), f.Random(rng), f.Random(rng)}
		x, y := r.Evaluate(a, point), r.Evaluate(b, point)
		check := func(name string, got Poly, want uint32) {
			if r.Evaluate(got, point) != want || !got.Equal(r.Normalize(got)) {
				t.Fatalf("%s of %v and %v gives %v", name, a, b, got)
			}
		}
		check("sum", r.Add(a, b), f.Add(x, y))
		check("difference", r.Sub(a, b), f.Sub(x, y))
		check("product", r.Mul(a, b), f.Mul(x, y))
		check("substitution", r.Substitute(a, []Poly{b, r.Variable(0), r.Constant(y)}), r.Evaluate(a, []uint32{y, point[0], y}))
	}
}
