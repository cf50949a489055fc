package system

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system/expr"
)

var testRing = mpoly.Ring{Field: field.New(1073741789), Variables: 3}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(text string) *System { return must(Read("in", []byte(text))) }

// randomExpression returns a text in x, y and z, and its value by plain polynomial arithmetic.
func randomExpression(rng *rand.Rand, depth int) (string, mpoly.Poly) {
	r := testRing
	if depth == 0 {
		if v := rng.IntN(5); v < 3 {
			return "xyz"[v : v+1], r.Variable(v)
		}
		n := rng.IntN(4)
		return fmt.Sprint(n), r.Constant(uint32(n))
	}
	s, a := randomExpression(rng, depth-1)
	t, b := randomExpression(rng, rng.IntN(depth))
	switch rng.IntN(7) {
	case 0:
		return fmt.Sprintf("(%s)*(%s)", s, t), r.Mul(a, b)
	case 1:
		return fmt.Sprintf("(%s)^2", s), r.Mul(a, a)
	case 2:
		return fmt.Sprintf("(%s)/6", s), r.Scale(a, r.Field.Inv(6))
	case 3:
		return fmt.Sprintf("%s-(%s)", s, t), r.Sub(a, b)
	case 4:
		return fmt.Sprintf("(%s+%s)^3-(%[1]s)^3", s, t), r.Sub(r.Mul(r.Add(a, b), r.Mul(r.Add(a, b), r.Add(a, b))), r.Mul(a, r.Mul(a, a)))
	}
	return s + "+" + t, r.Add(a, b)
}

// randomExpanded is like randomExpression, for a sum of monomials.
func randomExpanded(rng *rand.Rand, terms int, degrees [3]int) (string, mpoly.Poly) {
	var text strings.Builder
	var a mpoly.Poly
	for range terms {
		c, m := rng.Uint32N(99), make(mpoly.Monomial, 3)
		for i := range m {
			m[i] = uint32(rng.IntN(degrees[i] + 1))
		}
		fmt.Fprintf(&text, "+%d*x^%d*y^%d*z^%d", c, m[0], m[1], m[2])
		a.Append(c, m)
	}
	return text.String(), testRing.Normalize(a)
}

func derivative(a mpoly.Poly, v int) (d mpoly.Poly) {
	for i, c := range a.Coefficients {
		if m := slices.Clone(a.Monomial(i)); m[v] > 0 {
			m[v]--
			d.Append(testRing.Field.Mul(c, m[v]+1), m)
		}
	}
	return testRing.Normalize(d)
}

func TestProgramsAgreeWithPolynomialArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		text, want := "x,y,z\n0\n", []mpoly.Poly(nil)
		for range 1 + rng.IntN(3) {
			s, a := randomExpression(rng, 1+rng.IntN(4))
			if round%3 == 0 {
				s, a = randomExpanded(rng, 1+rng.IntN(200), [][3]int{{2, 2, 2}, {6, 6, 1}, {300, 0, 0}, {40, 40, 9}}[round%4])
			}
			if text += s + ","; a.Len() > 0 {
				want = append(want, a)
			}
		}
		checkSystem(t, text, want, rng)
	}
}

func checkSystem(t *testing.T, text string, want []mpoly.Poly, rng *rand.Rand) {
	s, f := read(text), testRing.Field
	checkForm(t, s.Equations)
	checkForm(t, s.Equations.WithJacobian())
	got := must(s.Equations.Expand(t.Context(), testRing))
	if len(got) != len(want) {
		t.Fatalf("%s: %d equations, want %d", text, len(got), len(want))
	}
	point := f.RandomVector(rng, 3)
	for i, a := range got {
		scale := f.Mul(a.Coefficients[0], f.Inv(want[i].Coefficients[0]))
		if !a.Equal(testRing.Scale(want[i], scale)) || s.Degrees[i] != a.Degree() {
			t.Fatalf("%s: equation %d is wrong, or its degree %d", text, i, s.Degrees[i])
		}
		values, jacobian, err := Differentiate(t.Context(), must(s.Equations.Reduce(f)).Select(i), Points{f}, point)
		if err != nil || values[0] != testRing.Evaluate(a, point) {
			t.Fatalf("%s: value %d is wrong: %v", text, i, err)
		}
		for v, d := range jacobian[0] {
			if d != testRing.Evaluate(derivative(a, v), point) {
				t.Fatalf("%s: derivative %d, %d is wrong", text, i, v)
			}
		}
	}
	forward, reverse := s.Equations.differentiated(forwardMode), s.Equations.differentiated(reverseMode)
	if !slices.Equal(evaluate(forward, point), evaluate(reverse, point)) {
		t.Fatalf("%s: the two modes differ", text)
	}
	checkBounds(t, text, s.Equations)
}

func evaluate(p *Program, point []uint32) []uint32 {
	return must(Evaluate(context.Background(), must(p.Reduce(testRing.Field)), Points{testRing.Field}, point))
}

// checkForm checks the invariants of a Program.
func checkForm(t *testing.T, p *Program) {
	last := p.lastUses(p.Outputs)
	for v := p.firstStep(); v < p.values(); v++ {
		if last[v] == 0 {
			t.Fatalf("value %d is dead", v)
		}
		previous := int64(-1)
		for _, term := range p.step(v) {
			pair := int64(term.Left)<<32 | int64(term.Right)
			if int(term.Left) >= v || term.Right > term.Left || pair <= previous || p.Constants[term.Coefficient].Sign() == 0 {
				t.Fatalf("value %d has the bad term %v", v, term)
			}
			previous = pair
		}
	}
}

func checkBounds(t *testing.T, text string, p *Program) {
	terms, bounds := 0, p.Bounds()
	for i, s := range must(p.ExpandExact(t.Context())) {
		norm, common := new(big.Rat), big.NewInt(1)
		for _, term := range s {
			norm.Add(norm, new(big.Rat).Abs(term.Coefficient))
			common.Mul(common, new(big.Rat).Mul(term.Coefficient, expr.Integer(common)).Denom())
		}
		if expr.Log2(common) > bounds[i].Denominator || expr.Log2(norm.Mul(norm, expr.Integer(common)).Num()) > bounds[i].Height {
			t.Fatalf("%s: output %d exceeds %v", text, i, bounds[i])
		}
		terms += len(s)
	}
	if size := p.ExpansionSize(); float64(terms) > size.Terms+0.5 {
		t.Fatalf("%s: %d terms exceed %v", text, terms, size)
	}
}

func densePowers(degree int) string {
	var text strings.Builder
	for e := range degree + 1 {
		fmt.Fprintf(&text, "+%d*x^%d", e*e+1, e)
	}
	return text.String()
}

func TestProgramsAreShort(t *testing.T) {
	for text, most := range map[string]int{
		"x^2+3*x*y-z, (x-1)^2+(y-2)^2-4, z-1": 3,
		"x^1024-1":                            10,
		"d := x*y+z+1\nd^4+x, d^4+y":          4,
		"(x+y+z+1)^100000":                    22,
		"x*y*z+x*y*w+1, x*y*z-w":              3,
		densePowers(1000):                     45,
	} {
		if steps := len(read(text).Equations.Steps); steps > most {
			t.Errorf("%.40s: %d steps, want at most %d", text, steps, most)
		}
	}
}

func TestDegrees(t *testing.T) {
	for _, c := range []struct {
		text    string
		degrees []int
		bezout  int64
		sampled bool
	}{
		{"(x+1)^2-x^2, y^3, x*y", []int{1, 3, 2}, 6, false},
		{"(x+y+z+1)^100000", []int{100000}, 100000, false},
		{"(x+y+z+1)^9999-(x+y+z+2)^9999", []int{9998}, 9998, true},
		{"s := x+y+z\n(s+1)^999+(s-1)^999-2*s^999", []int{997}, 997, true},
		{"s := x+y+z\n(s^2-1)^500-(s+1)^500*(s-1)^500, x", []int{1}, 1, true},
		{"x\n3\n(x+1)^3-x^3+x^2, 6*x^4+x", []int{2, 1}, 2, false},
	} {
		if s := read(c.text); !slices.Equal(s.Degrees, c.degrees) || s.Bezout().Int64() != c.bezout || s.Sampled != c.sampled {
			t.Errorf("%s: got %v, %v, %v", c.text, s.Degrees, s.Bezout(), s.Sampled)
		}
	}
}

func TestExpand(t *testing.T) {
	var tooLarge *TooLargeError
	if _, err := read("(x+y+z+1)^100000").Equations.Expand(t.Context(), testRing); !errors.As(err, &tooLarge) {
		t.Errorf("got %v for a huge expansion", err)
	}
	if got := must(read("(x^100+y^100+z^100)^20").Equations.Expand(t.Context(), testRing)); got[0].Len() != 231 {
		t.Errorf("a sparse power has %d terms", got[0].Len())
	}
	// This one is too long to be kept over Q, and the ring has a spare variable and another order.
	long, lex := read("(x^3+2^600*y)^300").Equations, mpoly.Ring{Field: testRing.Field, Variables: 3, Order: mpoly.Lex}
	got := must(long.Expand(t.Context(), lex))[0]
	if point := []uint32{5, 7, 9}; long.exact.outputs != nil || !got.Equal(lex.Normalize(got)) || lex.Evaluate(got, point) != evaluate(long, point)[0] {
		t.Error("the expansion modulo p is wrong")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := long.Expand(ctx, lex); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestUnluckyPrimes(t *testing.T) {
	p := read("(x/7+y+z)^9+11*x").Equations
	if _, err := p.Reduce(field.New(7)); !errors.Is(err, modular.ErrUnlucky) {
		t.Errorf("got %v", err)
	}
	if !p.Divides(7) || !p.Divides(11) || p.Divides(13) {
		t.Error("Divides is wrong")
	}
}

func TestCombining(t *testing.T) {
	a, b, err := Align(read("x-1, y^2, x != 0"), read("z-2*x"))
	if err != nil || !slices.Equal(b.Variables, []string{"x", "y", "z"}) {
		t.Fatal(b, err)
	}
	for _, c := range []struct {
		system  *System
		values  []uint32
		degrees []int
	}{
		{a.Join(b), []uint32{2, 25, 4}, []int{1, 2, 1}},
		{a.Products(b), []uint32{8, 100}, []int{2, 3}},
		{b.WithLinear([][]int64{{1, 0, 2, -1}, {0, 0, 0, 0}, {0, 0, 0, 6}}), []uint32{4, 22, 6}, []int{1, 1, 0}},
		{must(a.ReadExpression("f", []byte("z*y = x"), nil)), []uint32{47}, []int{2}},
	} {
		if got := evaluate(c.system.Equations, []uint32{3, 5, 10}); !slices.Equal(got, c.values) || !slices.Equal(c.system.Degrees, c.degrees) {
			t.Errorf("got %v of degrees %v, want %v", got, c.system.Degrees, c)
		}
	}
	for _, text := range []string{"w", "x, y", "x != 1", ""} {
		if _, err := a.ReadExpression("f", []byte(text), nil); err == nil {
			t.Errorf("%q was taken for a polynomial in x, y, z", text)
		}
	}
	if _, _, err := Align(a, read("x\n7\nx")); !errors.Is(err, ErrCharacteristic) {
		t.Errorf("got %v for two fields", err)
	}
}

func BenchmarkRead(b *testing.B) {
	text, _ := randomExpanded(rand.New(rand.NewPCG(1, 2)), 20000, [3]int{30, 30, 30})
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		read(text)
	}
}

func BenchmarkExpand(b *testing.B) {
	p := read("(x+2*y+3*z+1)^12").Equations
	for b.Loop() {
		must(p.Expand(b.Context(), testRing))
	}
}
