package quotient

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
)

const largePrime = 1073479681

var primes = []uint32{2, 3, 7, 251, largePrime, 2147483647}

// must returns a value; an error fails the test by a panic.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newRing(p uint32, n int) mpoly.Ring { return mpoly.Ring{Field: field.New(p), Variables: n} }

// randomSystem returns n random polynomials, dense up to a degree.
func randomSystem(ring mpoly.Ring, degree int, rng *rand.Rand) []mpoly.Poly {
	all := must(newStaircase(context.Background(), ring, newMonomialIndex(nil), append(mpoly.Monomial{uint32(degree)}, make(mpoly.Monomial, ring.Variables-1)...)))
	polys := make([]mpoly.Poly, ring.Variables)
	for i := range polys {
		for _, m := range all.monomials {
			polys[i].Append(ring.Field.Random(rng), m)
		}
		polys[i] = ring.Normalize(polys[i])
	}
	return polys
}

func randomScheme(tb testing.TB, ring mpoly.Ring, degree int, rng *rand.Rand) *Scheme {
	for {
		a, err := New(tb.Context(), must(f4.Basis(tb.Context(), ring, randomSystem(ring, degree, rng), rng)))
		if err == nil && a.Dimension() > 0 {
			return must(a.Embed(tb.Context(), variables(ring)))
		}
	}
}

func equalParts(a, b resolution.Part) bool {
	return a.Multiplicity == b.Multiplicity && slices.Equal(a.Q, b.Q) && slices.EqualFunc(a.W, b.W, slices.Equal)
}

func TestCyclicMatchesElimination(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(1, 1)), parallel.WithWidth(t.Context(), 2)
	inBlocks := 0
	for _, p := range primes {
		for _, size := range [][2]int{{1, 9}, {2, 3}, {3, 3}, {7, 2}, {3, 6}} {
			ring := newRing(p, size[0])
			s := randomScheme(t, ring, size[1], rng)
			for _, form := range [][]uint32{unitRow(size[0], size[0]-1).Data, ring.Field.RandomVector(rng, size[0])} {
				fast := must(s.Cyclic(ctx, form, rng))
				if fast == nil {
					if p >= largePrime {
						t.Errorf("p = %d, size %v: a generic form failed", p, size)
					}
					continue
				}
				if must(s.operator(ctx, form)).suitsBlocks() {
					inBlocks++
				}
				if slow := must(s.Resolve(ctx, form)); !slices.EqualFunc(fast, slow, equalParts) {
					t.Errorf("p = %d, size %v, form %v: the two ways differ", p, size, form)
				}
			}
		}
	}
	if inBlocks < 8 {
		t.Errorf("the block method served only %d times", inBlocks)
	}
}

func TestCyclicRefusesAFormThatDoesNotSeparate(t *testing.T) {
	rng, ring := rand.New(rand.NewPCG(2, 2)), newRing(largePrime, 3)
	polys := randomSystem(ring, 5, rng)
	squared := []mpoly.Poly{ring.Mul(ring.Variable(0), ring.Variable(0)), ring.Variable(1), ring.Variable(2)}
	for i, g := range polys {
		polys[i] = ring.Substitute(g, squared)
	}
	s := must(must(New(t.Context(), must(f4.Basis(t.Context(), ring, polys, rng)))).Embed(t.Context(), variables(ring)))
	if parts := must(s.Cyclic(t.Context(), []uint32{0, 1, 1}, rng)); parts != nil {
		t.Error("a form without x told x from -x")
	}
	if parts := must(s.Cyclic(t.Context(), []uint32{1, 0, 0}, rng)); len(parts) != 1 || parts[0].Degree() != 250 {
		t.Error("x did not give the 250 points")
	}
}

func product(ring mpoly.Ring, a, b []mpoly.Poly) (polys []mpoly.Poly) {
	for _, g := range a {
		for _, h := range b {
			polys = append(polys, ring.Mul(g, h))
		}
	}
	return polys
}

// primary returns a random ideal at a point of the plane, and its multiplicity.
func primary(ring mpoly.Ring, point [2]uint32, rng *rand.Rand) ([]mpoly.Poly, int) {
	v := ring.Sub(ring.Variable(1), ring.Constant(point[1]))
	u := ring.AddScaled(ring.Sub(ring.Variable(0), ring.Constant(point[0])), v, ring.Field.Random(rng))
	var (
		polys        []mpoly.Poly
		multiplicity int
	)
	for i, height := 0, 1+rng.IntN(3); ; i, height = i+1, rng.IntN(height+1) {
		if i == 3 {
			height = 0
		}
		var monomial mpoly.Poly
		monomial.Append(1, mpoly.Monomial{uint32(i), uint32(height)})
		polys, multiplicity = append(polys, ring.Substitute(monomial, []mpoly.Poly{u, v})), multiplicity+height
		if height == 0 {
			return polys, multiplicity
		}
	}
}

// planted returns an ideal of the plane and the multiplicities of its isolated
// points. With a curve, which may be double, the points on it are embedded.
func planted(ring mpoly.Ring, withCurve bool, rng *rand.Rand) ([]mpoly.Poly, map[[2]uint32]int) {
	f := ring.Field
	curve := ring.Sub(ring.Variable(0), ring.Mul(ring.Variable(1), ring.Variable(1)))
	polys, points, seen := []mpoly.Poly{ring.Constant(1)}, map[[2]uint32]int{}, map[[2]uint32]bool{}
	for range 1 + rng.IntN(3) {
		point := [2]uint32{f.Random(rng), f.Random(rng)}
		if rng.IntN(3) == 0 {
			point[0] = f.Mul(point[1], point[1])
		}
		if seen[point] {
			continue
		}
		local, multiplicity := primary(ring, point, rng)
		polys, seen[point] = product(ring, polys, local), true
		if !withCurve || ring.Evaluate(curve, point[:]) != 0 {
			points[point] = multiplicity
		}
	}
	for k := 1 + rng.IntN(2); withCurve && k > 0; k-- {
		polys = product(ring, polys, []mpoly.Poly{curve})
	}
	return polys, points
}

func TestPlantedPoints(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(3, 3)), t.Context()
	for trial := range 360 {
		ring := newRing(primes[trial/2%len(primes)], 2)
		polys, points := planted(ring, trial%2 == 1, rng)
		ideal := must(f4.Basis(ctx, ring, polys, rng))
		a := must(New(ctx, must(Isolate(ctx, ideal, rng))))
		if !slices.EqualFunc(a.ideal.Polys(), must(ideals.Isolate(ctx, ideal, rng)).Polys(), mpoly.Poly.Equal) {
			t.Fatalf("trial %d: the torsion and the saturation differ", trial)
		}
		total := 0
		for _, multiplicity := range points {
			total += multiplicity
		}
		if a.Dimension() != total {
			t.Fatalf("trial %d: dimension %d, want %d", trial, a.Dimension(), total)
		}
		if total > 0 {
			form := ring.Field.RandomVector(rng, 2)
			if err := checkPoints(ring.Field, must(must(a.Embed(ctx, variables(ring))).Resolve(ctx, form)), form, points); err != nil {
				t.Fatalf("trial %d: %v", trial, err)
			}
			split, _ := resolution.Gather(ctx, must(Split(ctx, a.ideal, variables(ring), rng)), form)
			if err := checkPoints(ring.Field, split, form, points); err != nil {
				t.Fatalf("trial %d: %v", trial, err)
			}
		}
	}
}

func checkPoints(f *field.Field, parts []resolution.Part, form []uint32, points map[[2]uint32]int) error {
	values := map[uint32][2]uint32{}
	for point := range points {
		values[f.Vec.Dot(form, point[:])] = point
	}
	if count := (resolution.Isolated{Parts: parts}).Points(); parts != nil && count != len(points) || (parts != nil) != (len(values) == len(points)) {
		return errors.New("wrong count of points or values")
	}
	for _, part := range parts {
		for value, point := range values {
			if (upoly.Evaluate(f, part.Q, value) == 0) != (points[point] == part.Multiplicity) {
				return errors.New("wrong multiplicity")
			}
			slope := upoly.Evaluate(f, upoly.Derivative(f, part.Q), value)
			for i, w := range part.W {
				if points[point] == part.Multiplicity && upoly.Evaluate(f, w, value) != f.Mul(slope, point[i]) {
					return errors.New("wrong coordinate")
				}
			}
		}
	}
	return nil
}

func TestChangeOrderMatchesF4(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(4, 4)), t.Context()
	for trial := range 60 {
		ring := newRing(primes[trial/2%len(primes)], 2+trial%2)
		ideal := randomScheme(t, ring, 2, rng).ideal
		if ring.Variables == 2 {
			polys, _ := planted(ring, false, rng)
			ideal = must(f4.Basis(ctx, ring, polys, rng))
		}
		for _, order := range []mpoly.Order{mpoly.Grevlex, mpoly.Lex, mpoly.Eliminate(1)} {
			ring.Order = order
			got := must(must(New(ctx, ideal)).changeOrder(ctx, order, rng))
			if !slices.EqualFunc(got, must(f4.Basis(ctx, ring, ideal.Polys(), rng)).Polys(), mpoly.Poly.Equal) {
				t.Fatalf("trial %d, order %d: the bases differ", trial, order)
			}
		}
	}
}

func TestMatricesHoldNormalForms(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(5, 5)), t.Context()
	for _, p := range primes {
		ring := newRing(p, 3)
		s := randomScheme(t, ring, 3, rng)
		for v, a := range must(s.Matrices(ctx)) {
			for i, m := range s.Staircase() {
				want := must(s.ideal.NormalForms(ctx, []mpoly.Poly{ring.MulTerm(ring.Variable(v), 1, m)})).Poly(0)
				var got mpoly.Poly
				for j, c := range a.Row(i) {
					got.Append(c, s.Staircase()[j])
				}
				if !ring.Normalize(got).Equal(want) {
					t.Fatalf("p = %d: row %d of variable %d is wrong", p, i, v)
				}
			}
		}
	}
}

func TestCharacteristicPolynomialOfATriangularMatrix(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(6, 6)), t.Context()
	for trial := range 60 {
		f, n := field.New(primes[trial%len(primes)]), 1+rng.IntN(40)
		a, want := matrix.Random(f, n, n, rng), upoly.Poly{1}
		for i := range n {
			clear(a.Row(i)[:min(i+1+rng.IntN(2*n), n)])
			a.Row(i)[i] = rng.Uint32N(2)
			want = upoly.Mul(f, want, upoly.Poly{f.Neg(a.Row(i)[i]), 1})
		}
		change := matrix.Random(f, n, n, rng)
		if inverse, ok, _ := matrix.Inverse(ctx, f, change); ok {
			a = must(matrix.Product(ctx, f, must(matrix.Product(ctx, f, change, a)), inverse))
		}
		if got := must(denseOperator(f, a).characteristicPolynomial(ctx)); !slices.Equal(got, want) {
			t.Fatalf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}

func TestNewRefusesWhatItCannotList(t *testing.T) {
	rng, ring := rand.New(rand.NewPCG(7, 7)), newRing(7, 2)
	power := func(x, y uint32) mpoly.Poly { return ring.MulTerm(ring.Constant(1), 1, mpoly.Monomial{x, y}) }
	for want, polys := range map[error][]mpoly.Poly{
		ErrInfinite: {power(2, 0), power(1, 1)},
		ErrTooLarge: {power(100000, 0), power(0, 100000)},
	} {
		if _, err := New(t.Context(), must(f4.Basis(t.Context(), ring, polys, rng))); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func BenchmarkCyclic(b *testing.B) {
	for _, size := range [][2]int{{2, 24}, {3, 8}, {8, 2}, {10, 2}} {
		b.Run(fmt.Sprintf("%d-variables-degree-%d", size[0], size[1]), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			s := randomScheme(b, newRing(largePrime, size[0]), size[1], rng)
			for b.Loop() {
				must(s.Cyclic(b.Context(), unitRow(size[0], size[0]-1).Data, rng))
			}
		})
	}
}
