package syntax_test

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/geores/geores/internal/system"
)

// The circle x^2 + y^2 = 5 and the hyperbola x*y = 2, as other systems have them.
var pasted = []string{
	// SymPy.
	"from sympy import symbols, Eq, solve\nx, y = symbols('x y', real=True)\neq1 = Eq(x**2 + y**2, 5)\neq2 = Eq(x*y, 2)\nsol = solve((eq1, eq2), (x, y), dict=True)\nprint(sol)\n",
	"import sympy as sp\nx = sp.Symbol('x')\ny = sp.Symbol(\"y\")\nr = 5\nf = x**2 + y**2 - r\ng = x*y - sp.Rational(4,2)\nprint(sp.solve([f, g], x, y))",
	">>> eqs = [x**2\n...    + y**2 - 5,\n...    x*y*S.Half - S(1)]\n>>> nonlinsolve(eqs, [x, y])",
	"In [1]: solve([x**2+y**2-5,1*x*y-2])\nOut[1]: [{x: -2, y: -1}]",
	"y, z, x = symbols('y z x')\nunknowns = (x, y)\nF = Matrix([[x**2 + y**2 - 5], [x*y - 2]])\nsolve(F, unknowns)",
	"eq1 = x**2 + y**2 - 5\neqn_2 = x*y - 2",
	"eq1 = x**2 + y**2 - 5\neq2 = x*y - 2\neq1 = 0\neq2 == 0",
	"f = x**2 + y**2 - 5\ng = x*y - 2\n[f, g]",
	"groebner([x**2 + y**2 - 5, x*y - 2], x, y, order='lex')",
	"from sympy import (symbols,\n  solve)\neqs = [x**2 + y**2 - 5, x*y - 2]\nprint(\"System:\", eqs)\nprint(solve(eqs, [x, y]))",
	"GroebnerBasis([Poly(x**2 + y**2 - 5, x, y, domain='ZZ'), Poly(x*y - 2)], x, y, domain='ZZ', order='lex')",
	// Sage.
	"sage: var('x y')\nsage: a = x^2 + y^2 == 5; b = x*y == 2\nsage: solve([a, b], x, y, solution_dict=True)",
	"R.<x,y> = PolynomialRing(QQ, order='lex')\nI = R.ideal([x^2+y^2-5, x*y-2])\nI.variety(ring=QQbar)",
	"R.<x,y> = QQ[]\nJ = ideal(x^2+y^2-5, x*y-2)\nB = J.groebner_basis(); B",
	"R = PolynomialRing(QQ, 2, 'x,y')\nx, y = R.gens()\nIdeal([x^2+y^2-5, x*y-2])",
	"R.<x,y> = QQ[]\nf1 = x^2+y^2-5\nf2 = x*y-2",
	// Mathematica.
	"In[1]:= Solve[{x^2 + y^2 == 5, x y == 2}, {x, y}, Reals] // N\n\nOut[1]= {{x -> -2, y -> -1}}",
	"sol = NSolve[x^2 + y^2 == 5 && \n  x y == Sqrt[4], {x, y}, WorkingPrecision -> 30];",
	"eqs = {x^2 + y^2 == 5,\n x*y == Rational[4, 2]}; vars = {x, y};\nReduce[eqs, vars]",
	"vars = {x, y};\neqs = {x^2 + y^2 - 5, x*y - 2} == 0;",
	// Maple.
	"> restart; with(Groebner):\n> e1 := x^2+y^2 = 5:\n> e2 := x*y = 2;\n> evalf(solve({e1, e2}, {x, y}));",
	"e1 := x^2+y^2 = 5; e2 := x*y = 2;",
	"F := [x^2+y^2-5, x*y-2]: Basis(F, plex(x,y));",
	// MATLAB.
	"clear; clc\nsyms x y real % the unknowns\neqn1 = x.^2 + ...\n y.^2 == 5; % a circle\neqn2 = x.*y == 2;\n[sx, sy] = solve(eqn1, eqn2, x, y, 'Real', true)",
	">> syms x y\n>> f = x^2+y^2-5; g = x*y-sym(2);\n>> S = vpasolve([f g], [x y]);\n>> S.x",
	// Julia.
	"using HomotopyContinuation\n@var x y\nf₁ = x^2 + y^2 - 5\nf₂ = x*y - 2\nF = System([f₁, f₂]; variables = [x, y])\nresult = solve(F)",
	"@variables x y\neqs = [x^2 + y^2 ~ 5\n x*y ~ 2]",
	"R, (x, y) = polynomial_ring(QQ, [\"x\", \"y\"])\nI = ideal(R, [x^2+y^2-5, x*y-2])",
	"2-element Vector{Num}:\n x^2 + y^2 - 5\n x*y - 2",
	"AbstractAlgebra.Generic.MPoly{Rational{BigInt}}[x^2+y^2-5, x*y-2]",
	"System of length 2\n 2 variables: x, y\n\n x^2 + y^2 - 5\n x*y - 2",
	// Macaulay2.
	"-- a circle\ni0 = 1\nR = QQ[x,y, MonomialOrder => Lex] -- the ring\nI = ideal(x^2+y^2-5*i0,1*x*y-2) -- two equations\ngens gb I",
	"i1 : R = QQ[x..y]\n\no1 = R\n\no1 : PolynomialRing\n\ni2 : ideal {x^2+y^2-5, x*y-2}",
	// Singular.
	"LIB \"solve.lib\";\nring r = 0,(x,y),dp; // a ring\npoly f = x2\n +y2-5;\nideal i =\n f,\n xy-2;\noption(redSB);\ndef S = solve(i);",
	"ring r = 0,(x,y),dp; ideal i = 1/2x2+1/2y2-5/2, xy-2; dim(std(i));",
	"ideal J = x^2+y^2-5,x*y-2;",
	"_[1]=x^2+y^2-5\n_[2]=x*y-2",
	// Magma.
	"Q := RationalField();\nP<x,y> := PolynomialRing(Q, 2); /* a ring */\nI := ideal<P | x^2+y^2-5,\n x*y-2>;\nVariety(I);",
	"R<x,y> := PolynomialRing(Rationals(), 2); B := [x^2+y^2-5, x*y-2]; I := ideal<R|B>; GroebnerBasis(I);",
	// Maxima.
	"(%i1) e1: x^2+y^2=5$\n(%i2) e2: x*y=2$\n(%i3) algsys([e1,e2],[x,y]);",
	"r: 5$ x^2+y^2=r$ x*y=2$",
	// By hand.
	"Equations:\nE1: x^2 + y^2 = 5\nE2: x*y = 0x2",
	"{a: x^2+y^2=5, eq2 = x*y-2}",
	"x^2+y^2-5=0,1*x*y-2=0",
	"x^2-5+y^2,1*x*y-2",
	"x = [x^2+y^2-5 && x*y-2]",
}

func TestPastedSystems(t *testing.T) {
	for _, text := range pasted {
		for _, saved := range []string{text, strings.NewReplacer("\n", "\r\n", " ", "\u00a0").Replace(text)} {
			s, err := system.Read("in", []byte(saved))
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := fmt.Sprint(s.Variables, render(t, s), s.Warnings); got != "[x y]1*y^2 1*x^2 -5; 1*x*y -2[]" {
				t.Errorf("%q: got %s", text, got)
			}
		}
	}
}

// outline spells out the variables, the parameters, the field, and the polynomials.
func outline(t *testing.T, s *system.System) string {
	conditions := *s
	conditions.Equations, conditions.Inequations = s.Conditions, s.Conditions.Select()
	return fmt.Sprintf("%v %v %d: %s | %s %v", s.Variables, s.Parameters, s.Characteristic, render(t, s), render(t, &conditions), s.Strict)
}

func TestMeanings(t *testing.T) {
	for text, want := range map[string]string{
		"solve([a*y - 1, x - b], [x, y])":               "[x y a b] [a b] 0: 1*y*a -1; -1*b 1*x |  []",
		"ring r=(7,a),(x(1..2)),lp; x(2)-a*8":           "[x(1) x(2) a] [a] 7: -1*a 1*x(2) |  []",
		"p = 5\nR.<y,x> = GF(p)[]\nideal(x-6)":          "[y x] [] 5: 1*x -1 |  []",
		"k = ZZ/3\nR = k[a_1..a_2]\nideal(a_1)":         "[a_1 a_2] [] 3: 1*a_1 |  []",
		"syms x\nassume(x > 0)\nsolve(x^2 == 2)":        "[x] [] 0: 1*x^2 -2 | 1*x [true]",
		"y = x^2\nEq(x, 2)":                             "[y x] [] 0: -1*x^2 1*y; 1*x -2 |  []",
		"y = num(x + 1)\nnum = 2*vector(x)\nvector = 1": "[y num x vector] [] 0: -1*num*x -1*num 1*y; -2*x*vector 1*num; 1*vector -1 |  []",
		"S(1 - I) = 2*S":                                "[S I] [] 0: -1*S*I -1*S |  []",
		"0x1 + 2x2 = 0x10":                              "[x1 x2] [] 0: 1*x2 -8 |  []",
		"Subscript[x, 1]^2 == 1":                        "[Subscript[x,1]] [] 0: 1*Subscript[x,1]^2 -1 |  []",
		"1/x + 1/(1-x) + 1/(2x-2) = 0":                  "[x] [] 0: 1*x -2; !1*x; !1*x -1 |  []",
		"x/x = y^-2":                                    "[x y] [] 0: 1*y^2 -1; !1*x; !1*y |  []",
		"0 < x <= 1/y":                                  "[x y] [] 0: !1*y | 1*x; 1*y -1*x*y^2 [true false]",
		"x = sqrt(8) + √(1/2) + 27^(1/3)":               "[x sqrt(2)] [] 0: 1*sqrt(2)^2 -2; -5*sqrt(2) 2*x -6 | 1*sqrt(2) [false]",
		"x = sqrt(-4) + %i":                             "[x sqrt(-1)] [] 0: 1*sqrt(-1)^2 1; -3*sqrt(-1) 1*x |  []",
		"y = abs(x)^3":                                  "[y x sqrt(abs(x))] [] 0: 1*sqrt(abs(x))^2 -1*x^2; -1*sqrt(abs(x))^3 1*y | 1*sqrt(abs(x)) [false]",
		"sin^2(a + pi/2) = tan(-a)":                     "[cos(a) sin(a)] [] 0: 1*sin(a)^2 1*cos(a)^2 -1; 1*sin(a) 1*cos(a)^3; !1*cos(a) |  []",
	} {
		s, err := system.Options{}.Read("in", []byte(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if outline(t, s) != want {
			t.Errorf("%q:\n got %s\nwant %s", text, outline(t, s), want)
		}
	}
}

func TestOptions(t *testing.T) {
	options := system.Options{Variables: []string{"HA", "A", "H"}, Parameters: []string{"k"}, Imaginary: "j"}
	for _, text := range []string{"H*A = k*HA + 2j", "H,k,j,A,HA\n0\nH*A - k*HA - 2j", "Solve[H*A == k*HA + 2j, {H}]"} {
		s, err := options.Read("in", []byte(text))
		if want := "[HA A H k j] [k] 0: 1*j^2 1; -2*j 1*A*H -1*HA*k |  []"; err != nil || outline(t, s) != want {
			t.Errorf("%q: got %v, %v", text, s, err)
		}
	}
	for want, options := range map[string]system.Options{
		"y is not a declared": {Variables: []string{"x"}},
		"declared already":    {Variables: []string{"x", "y"}, Parameters: []string{"x"}},
		"not a name":          {Imaginary: "1"},
		"does not occur":      {Parameters: []string{"z"}},
	} {
		if _, err := options.Read("in", []byte("x = y")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWith(t *testing.T) {
	s, err := system.Options{Parameters: []string{"a", "b"}}.Read("in", []byte("x/b = sqrt(a)"))
	if err != nil {
		t.Fatal(err)
	}
	b, err := system.ReadNumber("cell", []byte(" -1.5e1/5"))
	if err != nil {
		t.Fatal(err)
	}
	if u, err := s.With(map[string]*big.Rat{"a": big.NewRat(4, 1), "b": b}); err != nil || outline(t, u) != "[x] [] 0: -1*x -6 |  []" || u.HasConditions() {
		t.Errorf("got %v, %v", u, err)
	}
	for _, name := range []string{"b", "x"} {
		if _, err := s.With(map[string]*big.Rat{name: new(big.Rat)}); err == nil {
			t.Errorf("%s may not be 0", name)
		}
	}
}

func TestRefusalsOfPastedTexts(t *testing.T) {
	for text, want := range map[string]string{
		"Solve[{x == 1}, {x}, Modulus -> 7]":   "1:22: .*not understood",
		"Solve[x^2 == 2, x, Integers]":         "1:20: .*not understood",
		"Solve[{x == y, y == 1}, {x}, {y}]":    "1:30: .*not understood",
		"solve(x^2 - 2, domain=ZZ)":            "1:16: .*not understood",
		"x > 0\nsolve([x^2 - 2], x)":           "1:1: .*outside",
		"A = [x - 1]\nB = [y - 1]":             "2:1: .*second list",
		"F = [x - 1]\nF.append(y)\nsolve(F)":   "2:2: ",
		"I = ideal(x*y)\nstd(saturate(I, x))":  "2:",
		"eq = x - 1\neq = y - 1":               "2:1: .*already",
		"e: x = 1\ne - y":                      "2:1: .*no value",
		"Variables: x, y\nx = y":               "1:1: .*remark",
		"R.<x> = GF(4)[]\nx":                   "1:1: .*not a prime",
		"R = ZZ[x]\nx":                         "1:1: .*ZZ",
		"ring r=(0,a),x,dp; minpoly=a2+1; x-a": "1:20: .*minpoly",
		"x^2 % 7 == 2":                         "1:5: .*prime field",
		"x*y = 1, x, y > 0":                    "1:10: ambiguous",
		"x => 0":                               "1:3: .*>=",
		"f(x, y) = x - y":                      "1:1: f.*function",
		"f = x^2 - 1\nsolve(f(x), x)":          "2:7: f.*function",
		"x = sym('x', [1 2])\nx(1)^2 == x(2)":  "2:11: x.*function",
		"[Poly(x - 1, x, modulus=7)]":          "1:2: .*prime field",
		"x = 6,25":                             "1:6: .*decimal",
		"x^0,5 = 2":                            "1:4: .*decimal",
		"sqrt(2,5) = x":                        "1:1: .*argument",
		"x = √2y":                              "1:5: .*ambiguous",
		"x^0.333 = 2":                          "1:1: .*order",
		"sin^-1(x) = 1":                        "1:1: .*ambiguous",
		"sin(x)":                               "1:1: .*add = 0",
		"sin(x) = x":                           "1:1: x occurs both",
		"sin(x/2) = 1":                         "1:5: .*integer combination",
		"sin(x*y) = 1":                         "1:5: .*integer combination",
		"x = cos(1)":                           "1:9: .*integer combination",
		"sin(x) = pi":                          "1:1: pi is no root",
		"exp(x) = 2":                           "1:1: exp.*only roots",
		"x > %i":                               "1:3: .*imaginary",
		"x = sqrt(1 + %i)":                     "1:10: .*complex",
		"x = (-2)^(1/4)":                       "1:5: .*negative",
		"x = sqrt(sqrt(2)^2 - 2)":              "1:10: .*zero",
		"x\n7\nx > 1":                          "3:3: an inequality.*modulo 7",
		"(1/(x+1)^1000 + 1)^1001 = 0":          "1:1: .*limit",
	} {
		checkRefusal(t, text, want)
	}
}

func TestDoubtsOfPastedTexts(t *testing.T) {
	for text, want := range map[string]string{
		"p = x^2 - y\nq = x*y - 2":                    `1:1: p is read as an unknown.*"p:"`,
		"x2y + y3 - 1, y - 2":                         `1:1: x2y is .*x\^2\*y`,
		"x^2 + y^2\n  - x*y = 1\nx - y":               "2:3: .*new equation",
		"1. x + y = 3\n2. x - y = 1":                  "2:1: .*read as factors",
		"x + y = 3 (1)\nx - y = 1\t(2)":               "2:1: .*read as factors",
		"x = symbols('x', positive=True)\nsolve(x-1)": "1:1: .*positive",
		"solve(x - 1, x)\nsolve(x - 2, x)":            "2:9: this is not read",
		"f = x - 1\ng = x - 2\nsolve([f], x)":         "2:1: g is named but never used",
		"syms x\nz = x + 1\ne = x^2 == 2":             "2:1: z is named but never used",
		"x - 2*I":                                     "1:7: .*--imaginary I",
	} {
		s, err := system.Read("in", []byte(text))
		if err != nil || len(s.Warnings) != 1 || !regexp.MustCompile("^in:"+want).MatchString(s.Warnings[0]) {
			t.Errorf("%q: got %v, %v, want %s", text, s, err, want)
		}
	}
}
