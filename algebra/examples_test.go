package algebra

import (
	"fmt"
	"strings"
	"testing"
)

// Examples from T. Mora, Solving Polynomial Equation Systems III, and A. Szanto,
// Computation with Polynomial Systems. Both take x as the smallest variable, so
// where the order matters the variables are declared backwards.
const (
	// Mora 39.2.3: (0,0,1) (0,1,-2) (0,2,-2) (1,0,3) (1,1,1) (1,1,3) (2,0,0) (2,0,1) (2,0,2).
	ninePoints = "x*(x-1)*(x-2), x*(x-1)*y, x*y*(y-1), y*(y-1)*(y-2), (x-1)*(x-2)*(2*z-3*y^2+9*y-2), " +
		"x*(x-2)*(y-1)*(z-3), x*y*(z-1)*(z-3), x*(x-1)*z*(z-1)*(z-2)"
	stetter    = "x^3-x^2, x*y-x-y+1, y^3+x^2-1"                                   // Mora 40.1.1
	fatPoint   = "x^2, x*y, y^2"                                                   // Mora 40.7.2
	curvy      = "y^5, x-y^3"                                                      // Mora 40.10.2
	duval      = "x^3-x^2, x*y, y^2-y"                                             // Mora 45.4.6
	cardinal   = "x*y^2+x^2-1, x^2*y+x"                                            // Mora 41.13.1
	cauchy     = "x^3-3*x+1, x^2+x*y+y^2-3, x+y+z"                                 // Mora 43.4.8
	ritt       = "x1,x2,x3,x4;0;x1^6-x1^4, x1^4*x3-2*x1^2*x3, x1^2*x2*x4-x2*x4+x3" // Mora 42.3.7
	monomial   = "x1,x2,x3,x4;0;x1*x2, x2*x3, x3*x4"                               // Mora 42.7.2
	emptyChain = "x1^2-2, x2^2-2, x1*x3-x2*x3, x1*x4+x2*x4"                        // Mora 42.7.5
	fourPoints = "x^2*y^2-x^2-y^2+1, x*y"                                          // Szanto 2.4.1
	curve345   = "x,y,z;0;y^3-x^4, z^2-x^2*y, x*z-y^2"                             // Szanto 2.4.3
)

func withForm(form string) Options { return Options{"form": strings.Split(form, ",")} }

func TestComponents(t *testing.T) {
	for _, c := range []struct{ system, form, want string }{
		{"x,y;0;x^2+(y-1)^2-1, y-x^2", "", "[{0 1 [] [1 0] [-1 0 1] [[2] [0 2]] [1 1] [] 0 <nil>} {0 2 [] [1 0] [0 1] [[] []] [1 1] [] 0 <nil>}]"},
		{"x,y,z;0;" + ninePoints, "-3,1,3", "[{0 1 [] [-3 1 3] [0 45360 -31428 -20880 4689 2489 -142 -90 1 1] " +
			"[[90720 -76896 -92178 15591 13655 -668 -638 5 9] [0 -20088 -39852 2790 7155 -62 -348 0 5] " +
			"[90720 -191160 -5562 56421 3455 -3966 -380 65 7]] [1 1 1] [] 0 <nil>}]"},
		{"x,y;0;" + cardinal, "1,0", "[{0 1 [] [1 0] [1 -1 0 1] [[-3 2] [1 -3 -1]] [1 1] [] 0 <nil>}]"},
		{"x,y;0;" + fourPoints, "1,2", "[{0 1 [] [1 2] [4 0 -5 0 1] [[-8 0 2] [-4 0 4]] [1 1] [] 0 <nil>}]"},
		{"x,y;0;6*x-4, 10*y^2-5", "", "[{0 1 [] [0 1] [-1 0 2] [[0 8] [2]] [3 1] [] 0 <nil>}]"},
		{"x,y;0;x-1, y^2-2", "100000000000000000000,1", "[{0 1 [] [100000000000000000000 1] [9999999999999999999999999999999999999998 -200000000000000000000 1] " +
			"[[-200000000000000000000 2] [4]] [1 1] [] 0 <nil>}]"},
		{"x,y;7;x^2-2, y-3*x", "", "[{0 1 [] [0 1] [3 0 1] [[5] [1]] [1 1] [] 0 <nil>}]"},
		{"x;0;(x-1)^3*(2*x+1), x != 1", "", "[{0 1 [] [1] [1 2] [[-1]] [1] [] 0 <nil>}]"},
	} {
		var options Options
		if c.form != "" {
			options = withForm(c.form)
		}
		expect(t, c.system, answer(t, "solve", options, c.system).Components, c.want)
	}
	expect(t, "Cauchy's modules", answer(t, "solve", withForm("1,-1,0"), "x,y,z;0;"+cauchy).Components[0].Q, "[-81 0 81 0 -18 0 1]")
}

func TestCensus(t *testing.T) {
	for _, c := range []struct{ system, want string }{
		{"x,y;0;" + stetter, "0/2:1 0/3:1"},
		{"x,y;0;" + fatPoint, "0/3:1"},
		{"x,y;0;" + curvy, "0/5:1"},
		{"x,y;0;" + duval + ", 1-x+y != 0", "0/1:1 0/2:1"},
		{ritt, "2/0:4"},
		{ritt + ", x3 != 0", "2/0:2"},
		{monomial, "2/0:3"},
		{"x1,x2,x3,x4;0;" + emptyChain, "1/0:4"},
		{curve345, "1/0:5"},
		{curve345 + ", x = 1", "0/1:3"},
		{curve345 + ", z = 1", "0/1:5"},
		{"x,y,z;0;x*(y-1)*z, x*(y-1)*(x-2)^2, x*y*(y-1), x*z*(z-1)", "0/2:1 1/0:2 2/0:1"},
		{"x,y;0;0", "2/0:1"},
		{"x,y;0;x^2-2", "1/0:2"},
		{"x,y;0;x*y-1, x", ""},
		{"x,y;0;x-1, y, 0 != 0", ""},
		{"x,y;2;x^2+x*y+y^3", "1/0:3"},
		{"x,y,z;5;x*y, x*z", "1/0:1 2/0:1"},
		{"x,y;3;(x^2+1)^3, y-x", "0/3:2"},
	} {
		r := answer(t, "solve", Options{}, c.system)
		expect(t, c.system, census(r), c.want)
		if n := len(r.Components); n == 0 && r.Dimension != -1 || n > 0 && r.Dimension != r.Components[n-1].Dimension {
			t.Errorf("%s: dimension %d", c.system, r.Dimension)
		}
	}
}

func TestRUR(t *testing.T) {
	for _, c := range []struct{ system, form, want string }{
		{"x,y;0;" + stetter, "1,-1", "{[1 -1] {[-1 1 2 -2 -1 1] 1} {[1 5] 1} [{[3 3] 1} {[-2 2] 1}]}"},
		{"x,y;0;" + fatPoint, "1,2", "{[1 2] {[0 0 0 1] 1} {[3] 1} [{[] 1} {[] 1}]}"},
		{"x,y;0;" + duval, "1,2", "{[1 2] {[0 0 2 -3 1] 1} {[4 -9 4] 1} [{[0 -2 1] 1} {[0 -1 1] 1}]}"},
		{"x,y;7;" + duval, "1,2", "{[1 2] {[0 0 2 4 1] 1} {[4 5 4] 1} [{[0 5 1] 1} {[0 6 1] 1}]}"},
		{"x;0;(2*x-1)^2*(3*x+1)", "1", "{[1] {[1 -1 -8 12] 12} {[1 18] 6} [{[3 4] 6}]}"},
		{"x;0;x, x-1", "1", "{[1] {[1] 1} {[] 1} [{[] 1}]}"},
	} {
		options := withForm(c.form)
		options["rur"] = true
		expect(t, c.system, *answer(t, "solve", options, c.system).RUR, c.want)
	}
}

func TestBases(t *testing.T) {
	lex := Options{"order": "lex"}
	for _, c := range []struct {
		system  string
		options Options
		want    string
	}{
		{"y,x;0;" + curvy, lex, "[y x] [x^2 y^2*x y^3-x]"},
		{"y,x;0;" + cardinal, lex, "[y x] [x^3-x+1 y-x^2+1]"},
		{"y,x;0;" + fourPoints, lex, "[y x] [x^3-x y*x y^2+x^2-1]"},
		{"x4,x3,x2,x1;0;" + emptyChain, lex, "[x4 x3 x2 x1] [x1^2-2 x2^2-2 x3*x2-x3*x1 x4*x2+x4*x1 x4*x3]"},
		{"x,y;0;" + duval + ", 1-x+y != 0", Options{}, "[x y] [y^2-y x*y x^2]"},
		{"x,y;0;2*x^2-1/3*y, 4*x*y-6", Options{}, "[x y] [y^2-9*x 2*x*y-3 6*x^2-y]"},
		{"x,y;7;2*x^2-1/3*y, 4*x*y-6", Options{}, "[x y] [y^2+5*x x*y+2 x^2+y]"},
		{"x,t,y,z;0;x-t^3, y-t^4, z-t^5", Options{"eliminate": []string{"t"}}, "[x y z] [y^2-x*z x^2*y-z^2 x^3-y*z]"},
		{"x,y;0;" + stetter, Options{"eliminate": []string{"y"}}, "[x] [x^3-x^2]"},
		{"x,y;0;x-y^2", Options{"eliminate": []string{"x"}}, "[y] []"},
		{"x,y;0;x, x*y-1", lex, "[x y] [1]"},
	} {
		r := answer(t, "groebner", c.options, c.system)
		expect(t, c.system, fmt.Sprint(r.Variables, r.Basis), c.want)
	}
}

func TestTriangularSets(t *testing.T) {
	for _, c := range []struct{ system, want string }{
		{"z,y,x;0;" + ninePoints, "[[x-1 y z-3] [x-1 y-1 z^2-4*z+3] [x-2 y z^3-3*z^2+2*z] [x y^3-3*y^2+2*y 2*z-3*y^2+9*y-2]]"},
		{"y,x;0;" + fourPoints, "[[x y^2-1] [x^2-1 y]]"},
		{"y,x;0;" + stetter, "[[x^2-x y+x-1]]"},
		{"y,x;5;" + fourPoints, "[[x y^2+4] [x^2+4 y]]"},
		{"y,x;0;x, x-1", "[]"},
		// Fields that are too small for a separating form.
		{"z,y,x;2;x^2+x, y^2+y, z^2+z, x*y*z", "[[x+1 y+1 z] [x+1 y z^2+z] [x y^2+y z^2+z]]"},
		{"y,x;3;(x^3-x)^2, y^3-y", "[[x^3+2*x y^3+2*y]]"},
	} {
		expect(t, c.system, answer(t, "triangular", Options{}, c.system).Sets, c.want)
	}
}

func TestImplies(t *testing.T) {
	for _, c := range []struct{ system, expression, counterexample string }{
		{ritt, "x1*x3", ""},
		{ritt, "x1^3-x1", ""},
		{ritt, "x3", "2/0:2"},
		{"x,y;0;" + fourPoints, "y", "0/1:2"},
		{curve345, "y*z-x^3", ""},
		{"x,y,z;0;" + ninePoints, "x*z", "0/1:5"},
		{"x,y;0;x*y, x != 0", "y", ""},
		{"x,y;0;x*y", "x-x", ""},
		{"x,y;0;x*y, x*(x-1)", "1", "1/0:1"},
	} {
		r := answer(t, "implies", Options{"expression": c.expression}, c.system)
		if expect(t, c.expression, census(r), c.counterexample); r.Holds != (c.counterexample == "") {
			t.Errorf("%s implies %s: %v", c.system, c.expression, r.Holds)
		}
	}
	// No form separates the four points of the plane over F_2, but they refute x = 0.
	if r := answer(t, "implies", Options{"expression": "z"}, "x,y,z;2;x^2+x, y^2+y, z+1"); r.Holds {
		t.Error("z = 1 implies z = 0")
	}
}

func TestSetOperations(t *testing.T) {
	for _, c := range []struct {
		kind       string
		a, b, want string
	}{
		{"union", ritt, monomial, "2/0:7"},
		{"intersect", ritt, monomial, "1/0:4"},
		{"minus", ritt, monomial, "2/0:4"},
		{"minus", monomial, ritt, "2/0:3"},
		{"intersect", curve345, "y,x;0;x-y", "0/1:2"},
		{"union", "x;0;x^2", "y;0;y", "1/0:2"},
		{"union", "x,y;0;" + duval, "x,y;0;y", "0/1:1 1/0:1"},
		// The origin lies in the closure of the punctured axis, but (0, 1) does not.
		{"union", "x,y;0;x, y^2-y", "x,y;0;x*y, x != 0", "0/1:1 1/0:1"},
		{"minus", "x,y;0;y", "x,y;0;y, x != 0", "0/1:1"},
		{"minus", "x,y;0;y*(x-1)", "x,y;0;x-1, y-5, x*y != 0", "1/0:2"},
		{"minus", "x,y;0;x*y", "x,y;0;0", ""},
		{"minus", "x,y;0;x*y", "x,y;0;0 != 0", "1/0:2"},
		{"union", "x,y;3;x^2+1, y", "x,y;3;x-y", "0/1:2 1/0:1"},
	} {
		expect(t, fmt.Sprint(c.kind, " ", c.a, " and ", c.b), census(answer(t, c.kind, Options{}, c.a, c.b)), c.want)
	}
}

func TestMatrices(t *testing.T) {
	for _, c := range []struct{ system, want string }{
		{"x,y;0;" + fatPoint, "{[1 y x] [{[0 0 0 0 0 0 1 0 0] 1} {[0 0 0 1 0 0 0 0 0] 1}]}"},
		{"x,y;0;2*x-y, 3*y^2-1", "{[1 y] [{[0 1 3 0] 6} {[0 1 3 0] 3}]}"},
		{"x,y;0;x*(x-1)^2, y, x != 0", "{[1 x] [{[0 -1 1 2] 1} {[0 0 0 0] 1}]}"},
		{"x;0;x, x-1", "{[] [{[] 1}]}"},
	} {
		expect(t, c.system, *answer(t, "solve", Options{"matrices": true}, c.system).Matrices, c.want)
	}
}

// The examples are from C. Durvye's thesis (2008). Each has one multiple piece:
// after the census come its Hilbert function and, if given, its primary ideal.
func TestLocalAlgebras(t *testing.T) {
	const (
		plane, space = "x,y;0;c := x^2+y^2-2*y, ", "x,y,z;0;"
		cylinders    = "u^2+v^2-2*v, z^2-v^2, v-u^2"
	)
	for _, c := range []struct{ system, want, ideal string }{
		{plane + "c, y-x^2", "0/1:2 0/2:1 [1 1]", "[y x^2]"},
		{"x,y;0;x^2+y^2-2*x, x-y^2", "0/1:2 0/2:1 [1 1]", "[x y^2]"},
		{plane + "c*(y-2), x^2+y^2-4*y", "0/1:2 0/2:1 [1 1]", "[y x^2]"},
		{plane + "c*(y-2), x^2+y^2-4*y, y != 2", "0/2:1 [1 1]", "[y x^2]"},
		{plane + "c*(y-2), y-x^2", "0/1:4 0/2:1 [1 1]", "[y x^2]"},
		{"x,y;0;x^2+y^2-1, 5*x^2+2*x*y+5*y^2-6", "0/2:2 [1 1]", "[x+y y^2]"},
		{space + "u := x, v := y, " + cylinders, "0/1:4 0/4:1 [1 2 1]", "[y z^2 x^2]"},
		{space + "u := x+2*y+4*z, v := y, " + cylinders, "0/1:4 0/4:1 [1 2 1]", ""},
		{space + "u := 1+x+2*y+4*z, v := 1+y, " + cylinders, "0/1:4 0/4:1 [1 2 1]", ""},
		{space + "u := x, v := y, z, " + cylinders, "0/2:1 [1 1]", "[z y x^2]"},
		{"x,y;0;y^2+x*y, x^2", "0/4:1 [1 2 1]", ""},
		{"x,y;0;y^2, x^2", "0/4:1 [1 2 1]", "[y^2 x^2]"},
		{space + "y^2, x^2, z", "0/4:1 [1 2 1]", "[z y^2 x^2]"},
		{"x,y;0;y^2, x^2, x*y", "0/3:1 [1 2]", "[y^2 x*y x^2]"},
		{"x,y;0;x^3, y", "0/3:1 [1 1 1]", "[y x^3]"},
		{space + "x^4, y, z", "0/4:1 [1 1 1 1]", "[z y x^4]"},
		{"x,y;0;x^3, x^2*y, x*y^2, y^3", "0/6:1 [1 2 3]", "[y^3 x*y^2 x^2*y x^3]"},
		{space + "x^2, y^2, z^2", "0/8:1 [1 3 3 1]", "[z^2 y^2 x^2]"},
	} {
		r := answer(t, "solve", Options{"local": true}, c.system)
		pieces := r.Components[len(r.Components)-1].Local
		if expect(t, c.system, fmt.Sprint(census(r), " ", pieces[0].Hilbert), c.want); c.ideal != "" {
			expect(t, c.system, pieces[0].Ideal, c.ideal)
		}
	}
}

func TestLocalPieces(t *testing.T) {
	var got []string
	for _, piece := range answer(t, "solve", Options{"local": true}, "x,y;0;x^2*(x-1)^4, y^2*(x-1)^4+x^2*y").Components[0].Local {
		got = append(got, fmt.Sprint(piece.Q, piece.Hilbert, piece.Basis, piece.Ideal))
	}
	expect(t, "two algebras of one dimension", got, "[[-1 1] [1 1 1 1] [1 x x^2 x^3] [y x^4] [0 1] [1 2 1] [1 y x x*y] [y^2 x^2]]")
	piece := answer(t, "solve", Options{"local": true}, "x,T;0;x^2+T^2-1, 5*x^2+2*x*T+5*T^2-6").Components[0].Local[0]
	expect(t, "matrices", piece.Matrices, "[[[T_ 0] [-1 T_]] [[T_ 0] [1 T_]]]")
}
