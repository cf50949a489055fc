package algebra

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

func eliminating(names, method string) Options {
	options := Options{}
	if names != "" {
		options["eliminate"] = strings.Split(names, ",")
	}
	if method != "" {
		options["method"] = method
	}
	return options
}

func TestEliminants(t *testing.T) {
	const circles = "x^2+y^2-1, (x-1)^2+y^2-1, x^2+(y-1)^2-r"
	for _, c := range []struct{ kind, system, eliminate, method, want string }{
		{"resultant", "x^2+a*x+b, 2*x+a", "x", "", "-a^2+4*b"},
		{"resultant", "6*x-4*a, x^2/3-b", "x", "", "16/3*a^2-36*b"},
		{"resultant", "-2*(x+a)^2, x-1", "x", "", "-2*a^2-4*a-2"},
		{"resultant", "x^2, y^3, 5", "x,y", "", "15625"},
		{"resultant", "a*x+b*y, c*x+d*y", "x,y", "", "-b*c+a*d"},
		{"resultant", "a*x+b*y, c*x+d*y", "y,x", "", "b*c-a*d"},
		{"resultant", "x,a,b;2;x^3+a*x+b, x^2+a", "x", "", "b^2"},
		{"resultant", "x,a;7;(x+1)^7-x^7+a*x, x-3", "x", "", "4*a+6"},
		{"resultant", "x,a;65521;2*x-a, x^2+1", "x", "", "a^2+4"},
		{"resultant", "(x-a)*(x-1), (x-a)*(x-b)", "x", "", "0 solution"},
		{"resultant", "(x-a)*(x-1), (x-a)*(x-b)", "x", "dixon", "0 solution"},
		{"resultant", circles, "x,y", "", "0 infinity"},
		{"resultant", circles, "x,y", "dixon", "16*r^2-64*r+16"},
		{"resultant", circles, "x,y", "canny", "80*r^2-320*r+80 infinity"},
		{"resultant", "x^2-a, x-b", "x", "canny", "b^2-a"},
		{"discriminant", "3*x^2+3*b*x+3*c", "x", "", "9*b^2-36*c"},
		{"discriminant", "x,p,q;3;x^3+p*x+q", "x", "", "2*p^3"},
		{"discriminant", "y^2-x^3-a*x-b", "x,y", "", "64*a^3+432*b^2"},
		{"discriminant", "(x-a)^2*(x-1)", "x", "", "0 solution"},
		{"discriminant", "y-x^3-a", "x,y", "", "0 infinity"},
		{"chow", "x^2+y^2-5, x*y-2, x != 1, x != -1", "", "", "u0^2-4*u1^2-4*u1*u2-u2^2"},
		{"chow", "(2*x-1)^3, 3*y-1", "", "", "6*u0+3*u1+2*u2"},
		{"chow", "x, x-1", "", "", "1"},
		{"chow", "x,y;2;x^2+x, y^2+y", "", "", "u0^4+u0^2*u1^2+u0^2*u1*u2+u0*u1^2*u2+u0^2*u2^2+u0*u1*u2^2"},
	} {
		e, err := reread[*result.Eliminant](t, c.kind, strings.ReplaceAll(c.system, ";", "\n"), eliminating(c.eliminate, c.method))
		if err != nil {
			t.Errorf("%v: %v", c, err)
			continue
		}
		expect(t, fmt.Sprint(c), strings.TrimSpace(e.Polynomial.String()+" "+string(e.Cause)), c.want)
	}
}

func TestEliminationRefusals(t *testing.T) {
	for _, c := range []struct {
		kind, system string
		options      Options
		want         string
	}{
		{"resultant", "x-a, x-b", nil, "--eliminate x"},
		{"resultant", "x-a, x-b", eliminating("z", ""), "not a variable"},
		{"resultant", "x-a, x-b", eliminating("x,x", ""), "twice"},
		{"resultant", "x-a, y-b", eliminating("x,y", ""), "takes 3 equations"},
		{"resultant", "x+y, a, b", eliminating("x,y", ""), "none of the variables"},
		{"resultant", "1/x-a, x-b", eliminating("x", ""), "denominators"},
		{"resultant", "x^99-1, y^99-1, x^99+y", eliminating("x,y", ""), "9801 rows"},
		{"resultant", "x^2000-a^2000, x^2000-1", eliminating("x", ""), "degree may reach 4000000"},
		{"resultant", "x,a;5;x^2-a, x^3-1", eliminating("x", "canny"), "too small"},
		{"discriminant", "x-a, x-b", eliminating("x", ""), "one polynomial"},
		{"chow", "x^9-2, y^9-x, z^9-y-1", nil, "up to 6.5e+07 terms"},
		{"chow", "x*y-1", nil, "dimension 1"},
		{"solve", "x^2-a, x > 0", Options{"parameters": []string{"a"}}, "inequality"},
		{"solve", "x-sqrt(2)*a", Options{"parameters": []string{"a"}}, "sqrt(2)"},
		{"solve", "x^2-a, y-1", Options{"parameters": []string{"a"}, "form": []string{"0", "1"}}, "does not separate"},
		{"solve", "x^2-a", Options{"parameters": []string{"a"}, "certify": true}, "certify"},
		{"solve", "x,a;7;x*(a^7-a)-1", Options{"parameters": []string{"a"}}, "too small"},
	} {
		if _, err := Run(t.Context(), request(c.kind, c.options, c.system)); !errors.As(err, new(*job.InputError)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func withParameters(t *testing.T, text, names string, options Options) *result.Parametric {
	t.Helper()
	options["parameters"] = strings.Split(names, ",")
	p, err := reread[*result.Parametric](t, "solve", strings.ReplaceAll(text, ";", "\n"), options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func TestParametricResolutions(t *testing.T) {
	for _, c := range []struct{ system, parameters, want string }{
		{"y^2+x^2 = r^2, y = m*x+c, x^2 != r", "m,c,r", "0 1[0 1][c^2-r^2 2*m*c m^2+1][[2*m*r^2 2*c] [-2*c^2+2*r^2 -2*m*c]][1 1] {m^2*r^2-c^2+r^2 [{c m m^2+1} {-m*c 1 m^2+1}]}"},
		{"(a-1)*(x-2)", "a", "0 1[1][-2 1][[2]][1] {0 [{2 0 1}]}"},
		{"1/x = a, 2*y = 1/(a+1)", "a", "0 1[0 1][-1 2*a+2][[2*a+2] [1]][a 1] {0 [{1 0 a} {1 0 2*a+2}]}"},
		{"(x-a)^2*(3*x-1)", "a", "0 1[1][-1 3][[1]][1] {0 [{1 0 3}]} 2[1][-a 1][[a]][1] {0 [{a 0 1}]}"},
		{"x,a;101;2*a*x^2-1", "a", "0 1[1][50 0 a][[1]][1] {99*a [{0 100 20*a}]}"},
		{"x-a, x-b", "a,b", "-1"},
		{"x+y-a", "a", "1"},
	} {
		p := withParameters(t, c.system, c.parameters, Options{})
		got := fmt.Sprint(p.Dimension)
		for _, m := range p.Components {
			got += fmt.Sprintf(" %d%v%v%v%v %v", m.Multiplicity, m.Form, m.Q, m.W, m.Denominators, *m.Formulas)
		}
		expect(t, c.system, got, c.want)
	}
}

func valueOf(f result.Polynomial, point []int64) *big.Int {
	total := new(big.Int)
	for t, c := range f.Numerators {
		term := new(big.Int).Set(c)
		for v, x := range point {
			term.Mul(term, new(big.Int).Exp(big.NewInt(x), big.NewInt(int64(f.Exponents[t*len(point)+v])), nil))
		}
		total.Add(total, term)
	}
	return total
}

// With numbers for the parameters, the resolution must be the one that solve finds in the same form.
func TestParametricResolutionsSpecialize(t *testing.T) {
	seeds(t, 12, func(t *testing.T, rng *rand.Rand) {
		names, equations := []string{"a", "b", "c", "d", "e", "f"}[:1+rng.IntN(6)], []string{"x^2", "y^2"}
		for i, name := range slices.Concat(names, []string{"3", "1/2", "7"}) {
			equations[i%2] += "+" + name + "*" + []string{"x*y", "x", "y", "1", "x^2", "y^2"}[rng.IntN(6)]
		}
		text := strings.Join(equations, "+1,") + "+2"
		p := withParameters(t, "x,y,"+strings.Join(names, ",")+";0;"+text, strings.Join(names, ","), Options{})
		point, definitions := make([]int64, len(names)), ""
		for j, name := range names {
			point[j] = 1000 + rng.Int64N(1e6)
			definitions += fmt.Sprintf("%s := %d, ", name, point[j])
		}
		c := p.Components[0]
		want := solved(t, request("solve", Options{"roots": "none", "form": []string{c.Form[0].String(), c.Form[1].String()}}, "x,y;0;"+definitions+text)).Components[0]
		same := func(a result.Polynomial, aBelow, b, bBelow *big.Int) bool {
			return new(big.Rat).SetFrac(valueOf(a, point), aBelow).Cmp(new(big.Rat).SetFrac(b, bBelow)) == 0
		}
		lead, wantLead := valueOf(c.Q[c.Degree()], point), want.Q[want.Degree()]
		if !slices.EqualFunc(c.Q, want.Q, func(a result.Polynomial, b *big.Int) bool { return same(a, lead, b, wantLead) }) {
			t.Fatalf("%s: q = %v", text, c.Q)
		}
		for i, w := range c.W {
			below, wantBelow := new(big.Int).Mul(lead, valueOf(c.Denominators[i], point)), new(big.Int).Mul(wantLead, want.Denominators[i])
			if !slices.EqualFunc(w, want.W[i], func(a result.Polynomial, b *big.Int) bool { return same(a, below, b, wantBelow) }) {
				t.Fatalf("%s: w = %v", text, w)
			}
		}
	})
}
