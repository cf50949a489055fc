package algebra

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/result"
)

func resultOf[T Result](t *testing.T, kind string, options Options, system string) T {
	t.Helper()
	found, err := Run(t.Context(), request(kind, options, system))
	if err != nil {
		t.Fatalf("%s %q: %v", kind, system, err)
	}
	return found.(T)
}

func listed(components []result.Irreducible) string {
	var texts []string
	for _, c := range components {
		texts = append(texts, fmt.Sprintf("%d:%d%v", c.Dimension, c.Degree(), c.Equations))
	}
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

func TestIrreducibleComponents(t *testing.T) {
	for _, c := range []struct{ name, system, want string }{
		{"none", "x, x - 1", ""},
		{"the whole space", "x,y;0;0", "2:1[]"},
		{"a plane and a line", "x*y, x*z", "1:1[z y] 2:1[x]"},
		{"conjugates stay together", "x^2 + y^2", "1:2[x^2+y^2]"},
		{"and part where the field allows", "x,y;13;x^2+y^2", "1:1[x+5*y] 1:1[x+8*y]"},
		{"rational points on the slice", "x^2 + y^2 + x + 29*y", "1:2[x^2+y^2+x+29*y]"},
		{"an embedded point", "x^2, x*y", "1:1[x]"},
		{"a multiple curve", "(x^2 - y^3 + 1)^3*(x - y)^2", "1:1[x-y] 1:3[y^3-x^2-1]"},
		{"more equations than the system", "x,y,z;0;y^2-x*z, z^2-x^2*y", "1:1[z y] 1:5[y^2-x*z x^2*y-z^2 x^3-y*z]"},
		{"an inequation", "x*(y - 1)*(x + y), x + y != 0", "1:1[x] 1:1[y-1]"},
		{"points", "x^4 - 1, y - x^2", "0:1[y-1 x+1] 0:1[y-1 x-1] 0:2[y+1 x^2+1]"},
		{"cells within cells", "a,b,c,d,e,f;0;a*e-b*d, b*f-c*e", "4:1[e b] 4:3[c*e-b*f c*d-a*f b*d-a*e]"},
		{"a cone that is not Cohen-Macaulay", "a,b,c,d;0;b*c-a*d, c^3-b*d^2, b^3-a^2*c", "2:4[b*c-a*d c^3-b*d^2 a*c^2-b^2*d b^3-a^2*c]"},
		{"sparse hypersurfaces", "a,b,c,d,e,f;0;(a^4*b^2-c*d^3*e+f)*(a*f^6-b*c*d*e-2)", "5:6[a^4*b^2-c*d^3*e+f] 5:7[a*f^6-b*c*d*e-2]"},
		{"and a multiple one", "a,b,c,d,e,f;0;(a^4*b^2-c*d^3*e+f)^2*(a+f-1)", "5:1[a+f-1] 5:6[a^4*b^2-c*d^3*e+f]"},
		{"no slice in the field", "x,y;2;(x^2+x)*(y^2+y)*(x+y)", "1:1[x+1] 1:1[x+y] 1:1[x] 1:1[y+1] 1:1[y]"},
		{"inseparable", "x,y;2;(x^2+y+1)*(x+y)^2", "1:1[x+y] 1:2[x^2+y+1]"},
		{"conjugates over a small field", "x,y;3;(x^2+y^2+y+1)*(x^3-x-1)", "1:2[x^2+y^2+y+1] 1:3[x^3+2*x+2]"},
		{"no form in the field", "x,y;2;x^2+x, y^2+y", "0:1[y x+1] 0:1[y x] 0:1[y+1 x+1] 0:1[y+1 x]"},
	} {
		expect(t, c.name, listed(resultOf[*result.Variety](t, "components", nil, c.system).Components), c.want)
	}
}

func TestCuttingKeepsMultiplicities(t *testing.T) {
	v := resultOf[*result.Variety](t, "components", nil, "x*(x - 1)^2, x*y^3")
	expect(t, "components", listed(v.Components), "0:1[y x-1] 1:1[x]")
	expect(t, "multiplicity", v.Components[0].Multiplicity, "6")
}

// Each component's points, with its equations, must pass as an answer for them.
func TestComponentsHaveTheirOwnPoints(t *testing.T) {
	v := resultOf[*result.Variety](t, "components", nil, "(2*x - 1)*(3*x^2 - 5)*(x^3 - 7), 4*y - x^2 - x")
	for _, c := range v.Components {
		system := asSystem(&outcome{Answer: result.Answer{Variables: v.Variables}}, c.Equations)
		form := Options{"form": strings.Fields(strings.Trim(fmt.Sprint(c.Form), "[]"))}
		expect(t, system, c.Component, fmt.Sprint(resultOf[*result.Answer](t, "solve", form, system).Components[0]))
	}
	expect(t, "number", len(v.Components), "3")
}

func TestVarietiesAreReadBack(t *testing.T) {
	for _, r := range []Request{
		request("components", nil, "x*(y^2 - 2), x*z"), request("components", Options{"no-equations": true}, "x*y"),
		request("components", nil, "x,y;0;0"), request("chains", nil, "x*y - 1"),
		request("implies", Options{"expression": "x", "explain": true}, "x*y"),
	} {
		var first, second bytes.Buffer
		found, err := Run(t.Context(), r)
		if err != nil || found.WriteJSON(t.Context(), &first) != nil {
			t.Fatal(err)
		}
		read, unknown, err := result.Read(t.Context(), bytes.NewReader(first.Bytes()))
		if err != nil || unknown != nil || read.WriteJSON(t.Context(), &second) != nil {
			t.Fatal(err, unknown)
		}
		expect(t, r.Kind, &second, first.String())
	}
}

func TestChains(t *testing.T) {
	for system, want := range map[string]string{
		"x,y,z;0;y^2-x*z, z^2-x^2*y": "[[z y] [y^5-z^4 x*z-y^2]]",
		"x^2 - 2, y^2 - 2":           "[[y^2-2 x-y] [y^2-2 x+y]]",
		// The least member for x has the initial y, which is not free.
		"x,y,z;0;y^2-z, x*y-z-1":     "[[y^2-z x*z-y*z-y]]",
		"x,y,z;0;z^2-2, x*z-y":       "[[z^2-2 2*x-y*z]]",
		"x,y,z,w;0;z^2-w, x*(y+z)-1": "[[z^2-w x*y^2-x*w-y+z]]",
		"x,y;2;x^2+y":                "[[x^2+y]]",
		"x, x + 1":                   "[]",
	} {
		chains := resultOf[*result.RegularChains](t, "chains", nil, system).Chains
		if len(chains) == 2 && chains[0][1].String() == "x+y" {
			slices.Reverse(chains)
		}
		expect(t, system, chains, want)
	}
}

func TestRadicals(t *testing.T) {
	for _, c := range []struct {
		system  string
		options Options
		want    string
	}{
		{"x^2*y^3, x^4*z", nil, "[x*z x*y]"},
		{"(x^2 - 2)^2, (y - x)^3", nil, "[x-y y^2-2]"},
		{"(x - 1)^2*x, (x - 1)*y^2", nil, "[x*y-y x^2-x]"},
		{"(x - y^2)^2", Options{"order": "lex"}, "[x-y^2]"},
		{"(x - t^2)^2, (y - t^3)^2", Options{"eliminate": []string{"t"}}, "[x^3-y^2]"},
		{"x,y;3;x^3+y^3+1", nil, "[x+y+1]"},
		{"x, x + 1", Options{"order": "lex"}, "[1]"},
		{"x,y;0;0", nil, "[]"},
	} {
		options := Options{"radical": true}
		for name, value := range c.options {
			options[name] = value
		}
		expect(t, c.system, resultOf[*result.Basis](t, "groebner", options, c.system).Polynomials, c.want)
	}
}

func TestExplanations(t *testing.T) {
	i := resultOf[*result.Implication](t, "implies", Options{"expression": "y^2 + z", "explain": true}, "x*y, x*z")
	expect(t, "verdict", i.Holds, "false")
	expect(t, "holds", listed(i.Explanation.Holds), "1:1[z y]")
	expect(t, "fails", listed(i.Explanation.Fails), "2:1[x]")
}

// plantedPrime returns a graph over some variables, or a cusp or a hyperbola in one:
// ideals that are prime over every field.
func plantedPrime(rng *rand.Rand, names []string) (generators []string) {
	names = slices.Clone(names)
	rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	bound := 1 + rng.IntN(len(names))
	free := append(names[bound:], "1")
	pick := func() string { return free[rng.IntN(len(free))] }
	for _, x := range names[:bound] {
		generators = append(generators, fmt.Sprintf("%s+%d*%s*%s+%d*%s", x, rng.IntN(3), pick(), pick(), rng.IntN(3), pick()))
	}
	if x, y := names[0], free[0]; y != "1" && rng.IntN(2) == 0 {
		generators[0] = fmt.Sprintf([]string{"%s^2-%s^3", "%s*%s-1"}[rng.IntN(2)], x, y)
	}
	return generators
}

func TestComponentsAreThosePlanted(t *testing.T) {
	seeds(t, 60, func(t *testing.T, rng *rand.Rand) {
		names := []string{"x", "y", "z"}
		header := fmt.Sprintf("x,y,z;%d;", []int{0, 0, 3, 7, 101, 65521}[rng.IntN(6)])
		products, planted := []string{"1"}, [][]string{}
		for range 2 {
			prime := plantedPrime(rng, names)
			var next []string
			for i, g := range prime {
				for _, h := range products {
					next = append(next, fmt.Sprintf("%s*(%s)^%d", h, g, 1+max(len(planted)-i, 0)*len(prime)%2))
				}
			}
			products, planted = next, append(planted, prime)
		}
		var want []string
		for i, prime := range planted {
			system := header + strings.Join(prime, ",")
			basis := fmt.Sprint(resultOf[*result.Basis](t, "groebner", nil, system).Polynomials)
			both := fmt.Sprint(resultOf[*result.Basis](t, "groebner", nil, system+","+strings.Join(planted[1-i], ",")).Polynomials)
			// Of two equal ideals, the first is kept.
			if basis != both || i == 1 && len(want) == 0 {
				want = append(want, basis)
			}
		}
		var got []string
		for _, c := range resultOf[*result.Variety](t, "components", nil, header+strings.Join(products, ",")).Components {
			got = append(got, fmt.Sprint(c.Equations))
		}
		slices.Sort(got)
		slices.Sort(want)
		expect(t, header+strings.Join(products, ","), got, fmt.Sprint(want))
	})
}

func TestAnOrbitWithNoFormHasEquations(t *testing.T) {
	basis := answer(t, "groebner", Options{"eliminate": []string{"a"}}, formless)
	system := asSystem(basis, basis.Basis)
	v := resultOf[*result.Variety](t, "components", nil, system)
	expect(t, "components", listed(v.Components), fmt.Sprintf("0:30%v", basis.Basis))
	expect(t, "bare", v.Components[0].Bare(), "true")
	lex := resultOf[*result.Basis](t, "groebner", Options{"order": "lex"}, system).Polynomials
	expect(t, "chains", resultOf[*result.RegularChains](t, "chains", nil, system).Chains, fmt.Sprintf("[%v]", lex))
}
