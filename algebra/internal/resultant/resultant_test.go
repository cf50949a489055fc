package resultant

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/expr"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func firstOf(n int) (indices []int) {
	for i := range n {
		indices = append(indices, i)
	}
	return indices
}

func sumOf(a mpoly.Poly) (s expr.Sum) {
	for k, c := range a.Coefficients {
		var powers []expr.Power
		for v, e := range a.Monomial(k) {
			if e > 0 {
				powers = append(powers, expr.Power{Atom: expr.Atom(v), Exponent: int(e)})
			}
		}
		s = append(s, expr.Term{Coefficient: big.NewRat(int64(c), 1), Monomial: expr.NewMonomial(powers...)})
	}
	return s
}

// The resultant of products of linear forms is the product of the determinants of all
// choices of one factor from each. Sparse factors make minors and leading terms vanish.
func TestProductsOfLinearForms(t *testing.T) {
	f, rng := field.New(10007), rand.New(rand.NewPCG(1, 1))
	nonzero := 0
	for trial := range 400 {
		n := 2 + trial%4
		ring := mpoly.Ring{Field: f, Variables: n}
		factors, polys, sums := make([][][]uint32, n), make([]mpoly.Poly, n), make([]expr.Sum, n)
		for i := range factors {
			polys[i] = ring.Constant(1)
			for range 1 + rng.IntN(6-n+1) {
				row, linear, kept := f.RandomVector(rng, n), mpoly.Poly{}, rng.IntN(n)
				for v := range row {
					if v != kept && rng.IntN(4) < trial%3 {
						row[v] = 0
					}
					linear = ring.AddScaled(linear, ring.Variable(v), row[v])
				}
				factors[i], polys[i] = append(factors[i], row), ring.Mul(polys[i], linear)
			}
			sums[i] = sumOf(polys[i])
		}
		want, forms := productOfDeterminants(f, factors, nil), must(New(sums, n, firstOf(n)))
		got := must(must(forms.Resultant(f, rng))(t.Context(), matrix.New(1, 0))).Data[0]
		if other := must(poisson(t.Context(), f, polys, forms.Degrees(), rng)); got != want || other != want {
			t.Fatalf("degrees %v: %d, and by Poisson's formula %d, not %d", forms.Degrees(), got, other, want)
		}
		nonzero += int(min(want, 1))
	}
	if nonzero < 200 || nonzero == 400 {
		t.Fatalf("%d of the resultants are not zero", nonzero)
	}
}

func productOfDeterminants(f *field.Field, factors [][][]uint32, chosen [][]uint32) uint32 {
	if len(factors) == 0 {
		return laplace(f, chosen)
	}
	product := uint32(1)
	for _, row := range factors[0] {
		product = f.Mul(product, productOfDeterminants(f, factors[1:], append(slices.Clip(chosen), row)))
	}
	return product
}

func laplace(f *field.Field, rows [][]uint32) (total uint32) {
	if len(rows) == 0 {
		return 1
	}
	for i := len(rows) - 1; i >= 0; i-- {
		minor := laplace(f, slices.Delete(slices.Clone(rows), i, i+1))
		total = f.Sub(f.Mul(rows[i][len(rows[i])-len(rows)], minor), total)
	}
	return total
}

func read(t *testing.T, variables, polys string) (*system.System, []expr.Sum) {
	s := must(system.Read("test", []byte(variables+"\n0\n"+polys)))
	return s, must(s.Equations.ExpandExact(t.Context()))
}

// requireValues compares a box with a polynomial in the parameters, which follow the n variables.
func requireValues(t *testing.T, f *field.Field, box interpolate.Box, variables string, n int, scale int64, want string) {
	t.Helper()
	s, _ := read(t, variables, want)
	points := matrix.Random(f, 3, len(s.Variables), rand.New(rand.NewPCG(9, 9)))
	got := must(box(t.Context(), points.Columns(n, points.Cols)))
	for k := range points.Rows {
		value := must(system.Evaluate(t.Context(), must(s.Equations.Reduce(f)), system.Points{Field: f}, points.Row(k)))[0]
		if got.Data[k] != f.Mul(value, f.FromInt(scale)) {
			t.Fatalf("the value is not that of %d*(%s)", scale, want)
		}
	}
}

func TestDiscriminants(t *testing.T) {
	f, rng := field.New(998244353), rand.New(rand.NewPCG(2, 2))
	for _, c := range []struct {
		eliminated, poly string
		scale            int64
		want             string
	}{
		{"x", "a*x^2+b*x+c", 1, "b^2-4*a*c"},
		{"x,y", "a*x^2+b*x*y+c*y^2", 1, "b^2-4*a*c"},
		{"x", "x^3+a*x+b", -1, "4*a^3+27*b^2"},
		{"x", "x^4+a", 256, "a^3"},
		{"x", "x^5+a*x+b", 1, "256*a^5+3125*b^4"},
		{"x", "a*x+b", 1, "1"},
		{"x,y", "a*x^2+b*y^2+c", 4, "a*b*c"},
		{"x,y,z", "a*x^3+b*y^3+c*z^3", 19683, "(a*b*c)^4"},
	} {
		variables, n := c.eliminated+",a,b,c", 1+strings.Count(c.eliminated, ",")
		_, sums := read(t, variables, c.poly)
		requireValues(t, f, must(must(Discriminant(sums[0], n+3, firstOf(n))).Resultant(f, rng)), variables, n, c.scale, c.want)
	}
}

// Three circles always meet at infinity. These meet elsewhere when r^2 - 4r + 1 = 0.
const circles = "x^2+y^2-1, x^2-2*x+y^2, x^2+y^2-2*y+1-r"

func TestCannyAndDixonCoverTheEliminant(t *testing.T) {
	f, rng, ctx := field.New(998244353), rand.New(rand.NewPCG(3, 3)), t.Context()
	_, sums := read(t, "x,y,r", circles)
	forms := must(New(sums, 3, firstOf(2)))
	order, survey := must(forms.CannyOrder(ctx, f, rng)), must(forms.SurveyDixon(ctx, f, rng))
	if order == 0 || must(forms.Solvable(ctx, f, rng)) {
		t.Fatalf("order %d", order)
	}
	dixon := must(forms.Dixon(ctx, f, survey.Minor))
	same := func(_ context.Context, points matrix.Dense) (matrix.Dense, error) { return points, nil }
	for i, box := range []interpolate.Box{must(forms.Canny(f, order, rng)), dixon, same} {
		if must(forms.Covers(ctx, f, box, 8, rng)) != (i < 2) {
			t.Errorf("box %d", i)
		}
	}
}

func TestDixonsMatrixInOneVariableIsBezouts(t *testing.T) {
	f, rng := field.New(998244353), rand.New(rand.NewPCG(4, 4))
	_, sums := read(t, "x,a,b", "x^2+a*x+1, x^2+b")
	forms := must(New(sums, 3, firstOf(1)))
	survey := must(forms.SurveyDixon(t.Context(), f, rng))
	if requireValues(t, f, must(forms.Dixon(t.Context(), f, survey.Minor)), "x,a,b", 1, -1, "(b-1)^2+a^2*b"); !survey.Sound {
		t.Error("a regular matrix is sound")
	}
}
