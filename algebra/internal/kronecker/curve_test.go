package kronecker

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// The examples are those of Durvye's thesis (2008), with its misprints mended.
// They are worked with no mixing and no change of coordinates: t = x1, Y = x2.
const (
	cylindersLinear = "(x1+2*x2+4*x3)^2+x2^2-2*x2, x3^2-x2^2, x2-(x1+2*x2+4*x3)^2"
	cylindersAffine = "(1+x1+2*x2+4*x3)^2+(1+x2)^2-2*(1+x2), x3^2-(1+x2)^2, 1+x2-(1+x1+2*x2+4*x3)^2"
)

// poly reads fractions, from the constant term up, and divides them by scale.
func poly(text string, scale int64) upoly.Poly {
	var a upoly.Poly
	for word := range strings.FieldsSeq(text) {
		fraction, _ := new(big.Rat).SetString(word)
		c, _ := smooth.FromRat(fraction.Quo(fraction, big.NewRat(scale, 1)))
		a = append(a, c)
	}
	return upoly.Trim(a)
}

func samePoly(t *testing.T, what string, got, want upoly.Poly) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// plainRun takes the equations as they are, and frees the last variable first.
func plainRun(equations string) *run {
	sys := read("x1,x2,x3", 0, equations)
	all := must(sys.Equations.Reduce(smooth))
	r := newRun(&problem{f: smooth, all: all, allDegrees: sys.Degrees, nonlinear: []int{0, 1, 2}}, false, newRand(0))
	r.origin, r.axes, r.mix = make([]uint32, 3), wholeSpace(smooth, 3).directions, wholeSpace(smooth, 3).directions
	r.later, r.sofar = []*system.Reduced{all.Select(0), all.Select(1), all.Select(2)}, []*system.Reduced{all, all}
	slices.Reverse(r.axes)
	return r
}

// lastCurve returns the curve of the first two equations.
func lastCurve(t *testing.T, r *run) *curve {
	first := must(r.cutFirstAxis(t.Context()))
	second := must(r.intersect(t.Context(), must(r.lift(t.Context(), first.points))))
	return must(r.lift(t.Context(), second.points))
}

// coefficientOfY returns a coefficient of a polynomial of c, as a polynomial in t.
func (c *curve) coefficientOfY(a upoly.Poly, j int) upoly.Poly {
	coefficient := make([]uint32, c.degree+1)
	for k := range coefficient {
		coefficient[k] = a.Coefficient(k*c.degree + j)
	}
	return upoly.Trim(coefficient)
}

// linearCylinders returns the curve of example 4.3.3.
func linearCylinders() *curve {
	c := &curve{degree: 4, tail: poly("0 0 4 -84  0 0 -16 -88  0 -4 -6 0  0 8 0 0  1", 185)}
	s := newSeries(smooth, c.tail, 4, 5)
	c.numerators = []upoly.Poly{
		poly("0 0 0 -64  0 0 0 -208  0 0 64 0  0 16", 185),
		multiply(s, s.Transform(upoly.Poly{0, 1}), s.Transform(s.modulusDerivative())),
	}
	return c
}

func TestLiftSphere(t *testing.T) { // example 6.2.3
	c := lastCurve(t, plainRun("x1^2+x2^2+x3^2-1, x3-x2, x1"))
	samePoly(t, "q - Y^2", c.tail, poly("-1/2 0  0 0  1/2", 1))
	for _, w := range c.numerators {
		samePoly(t, "w", w, poly("1 0  0 0  -1", 1))
	}
}

func TestLiftCylinders(t *testing.T) { // example 6.2.4
	// The fibre is that of 4.3.3 at t = -1, with Y + 1 for Y.
	known, r := linearCylinders(), plainRun(cylindersAffine)
	shift := func(a upoly.Poly, top upoly.Poly) upoly.Poly {
		for j := 3; j >= 0; j-- {
			top = upoly.AddScaled(smooth, upoly.Mul(smooth, top, upoly.Poly{1, 1}), upoly.Poly{1}, upoly.Evaluate(smooth, known.coefficientOfY(a, j), smooth.Neg(1)))
		}
		return top
	}
	ring := upoly.NewQuotient(smooth, shift(known.tail, upoly.Poly{1}))
	inverse, _ := ring.Inverse(upoly.Derivative(smooth, ring.Modulus()))
	c := must(r.lift(t.Context(), points{ring, []upoly.Poly{ring.Mul(shift(known.numerators[0], nil), inverse), {0, 1}}}))
	samePoly(t, "Y in q", c.coefficientOfY(c.tail, 1), poly("768 -240 -40 8", 185))
	samePoly(t, "Y in w", c.coefficientOfY(c.numerators[0], 1), poly("544 -832 80 16", 185))
}

func TestLiftRefusesASingularFibre(t *testing.T) {
	origin := points{upoly.NewQuotient(smooth, upoly.Poly{0, 1}), []upoly.Poly{nil, nil}}
	if _, err := plainRun(cylindersLinear).lift(t.Context(), origin); !errors.Is(err, errRedraw) {
		t.Errorf("got %v", err)
	}
}

func TestIntersectCylinders(t *testing.T) { // example 7.1.10
	c := must(plainRun(cylindersLinear).intersect(t.Context(), linearCylinders()))
	if len(c.factors) != 2 || c.factors[1].Multiplicity != 4 {
		t.Fatalf("got the factors %v", c.factors)
	}
	samePoly(t, "simple roots", c.factors[0].Poly, poly("105 -104 -10 8 1", 1))
	samePoly(t, "multiple root", c.factors[1].Poly, upoly.Poly{0, 1})
	samePoly(t, "x2", c.y[1], poly("0 104 10 -8 -1", 105))
	samePoly(t, "x3", c.y[0], poly("0 -883 -18 55 6", 840))
}

func TestGermOfCylinders(t *testing.T) { // examples 9.2.2 to 10.1.3
	rationals := upoly.NewQuotient(smooth, upoly.Poly{0, 1})
	c := must(site{curve: linearCylinders()}.chart(rationals))
	if m, _, err := c.poleBound(t.Context()); m != 3 || len(c.factor) != 3 || err != nil {
		t.Fatalf("got m = %d, rank %d, %v", m, len(c.factor)-1, err)
	}
	g := must(c.germ(t.Context(), 5))
	samePoly(t, "Y in the factor", c.factor[1].Low(5), poly("0 0 -1 -2 -101/4", 1))
	samePoly(t, "1 in the factor", c.factor[0].Low(7), poly("0 0 0 0 1/4 1 77/8", 1))
	for j, rows := range [2][2][2]string{
		{{"0 -1/8 1/8 25/32 19/4", "0 0 -1/16 -1/16 -17/16"}, {"1/4 -3/4 -19/8 -187/16 -3097/32", "0 1/8 -1/8 103/32 61/4"}},
		{{"", "0 0 0 -1/4 -1"}, {"0 1", "0 0 1 2 101/4"}},
	} {
		for entry := range 4 {
			samePoly(t, "entry of a coordinate", g.y[j][entry%2][entry/2], poly(rows[entry/2][entry%2], 1))
		}
	}
	r, ring := plainRun(cylindersLinear), matrices{newLocalSeries(rationals, 5), 2}
	x := r.placeMatrices(ring, append(g.y, scalarMatrix(2, upoly.Poly{0, 1})))
	third := must(system.Evaluate(t.Context(), r.later[2], ring, x))[0]
	if form := must(ring.smith(t.Context(), third)); !slices.Equal(form.exponents, []int{1, 3}) {
		t.Errorf("the Smith form has the exponents %v", form.exponents)
	}
}

func TestHermite(t *testing.T) { // example 8.2.5
	s := newLocalSeries(upoly.NewQuotient(smooth, upoly.Poly{0, 1}), 4)
	h, v := s.newHermite(2, 3), []upoly.Poly{nil, poly("0 0 -1/4 3/4", 1)}
	if first, again := must(s.insert(h, v)), must(s.insert(h, v)); !first || again {
		t.Errorf("the module grew: %t, then %t", first, again)
	}
	for i, want := range []string{"0 0 0 1", "", "", "0 0 1"} {
		samePoly(t, "entry", h.columns[i/2][i%2], poly(want, 1))
	}
}

// slowProduct multiplies elements of a series term by term, then clears the high
// powers of Y one at a time.
func slowProduct(s *series, a, b upoly.Poly) upoly.Poly {
	f, d := s.f, s.degree
	terms := make([][]uint32, s.precision)
	for k := range terms {
		terms[k] = make([]uint32, 2*d)
	}
	add := func(k, j int, c uint32, a upoly.Poly) {
		for i, x := range a.Low((s.precision - k) * d) {
			terms[k+i/d][j+i%d] = f.Add(terms[k+i/d][j+i%d], f.Mul(c, x))
		}
	}
	for i, c := range a {
		add(i/d, i%d, c, b)
	}
	var product upoly.Poly
	for k, row := range terms {
		for j := 2*d - 1; j >= d; j-- {
			add(k, j-d, f.Neg(row[j]), s.tail)
		}
		product = append(product, row[:d]...)
	}
	return upoly.Trim(product)
}

func TestSeriesAndLinearSystems(t *testing.T) {
	rng := newRand(1)
	for _, f := range []*field.Field{smooth, rough} {
		for _, size := range [][2]int{{1, 1}, {1, 7}, {2, 3}, {5, 1}, {7, 8}, {16, 17}, {33, 11}} {
			d, precision := size[0], size[1]
			random := func() upoly.Poly { return upoly.Random(f, d*precision, rng) }
			s := newSeries(f, random(), d, precision)
			a, b := random(), random()
			samePoly(t, "product", multiply(s, s.Transform(a), s.Transform(b)), slowProduct(s, a, b))

			m, solution := matrix{{random(), random()}, {random(), random()}}, []upoly.Poly{a, b}
			image := make([]upoly.Poly, 2)
			for i, row := range m {
				image[i] = upoly.Add(f, slowProduct(s, row[0], a), slowProduct(s, row[1], b))
			}
			fibre := upoly.NewQuotient(f, append(s.tail.Padded(d), 1))
			inverse := must(invert(t.Context(), fibre, m.each(func(a upoly.Poly, _, _ int) upoly.Poly { return a.Low(d) })))
			for i, got := range must(must(newLinearSystem(t.Context(), s, m, fibre, inverse)).solve(t.Context(), image)) {
				samePoly(t, "solution", got, solution[i])
			}
		}
	}
}
