package kronecker

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// algebras returns the canonical local algebras by Durvye's method, after checking
// that the dual spaces give the same.
func algebras(t *testing.T, sys *system.System, form []uint32) []local.Algebra {
	t.Helper()
	_, pieces, err := Local(t.Context(), sys, smooth, newRand(3))
	if err != nil {
		t.Fatal(err)
	}
	var grown []local.Piece
	for _, p := range pieces {
		grown = append(grown, must(local.Grow(t.Context(), must(sys.Equations.Reduce(smooth)), upoly.NewQuotient(smooth, p.Q), p.Point, 100))...)
	}
	got, want := must(local.Canonical(t.Context(), smooth, pieces, form)), must(local.Canonical(t.Context(), smooth, grown, form))
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("the germ gives %v, and the dual space %v", got, want)
	}
	return got
}

// The examples of Durvye's thesis (2008), and a few larger ones. Each algebra is
// given by its number of roots, its Hilbert function and, if the ideal is
// monomial, the exponents of its generators.
func TestLocal(t *testing.T) {
	const circle = "(x1^2+x2^2-2*x2)"
	for _, c := range []struct{ variables, equations, parts, want string }{
		{"x1,x2", circle + ", x2-x1^2", "0 1:2 2:1", "1 [1 1] [0 1] [2 0]"},
		{"x1,x2", "x2^2+x1^2-2*x1, x1-x2^2", "0 1:2 2:1", "1 [1 1] [1 0] [0 2]"},
		{"x1,x2", circle + "*(x2-2), x1^2+x2^2-4*x2", "0 1:2 2:1", "1 [1 1] [0 1] [2 0]"},
		{"x1,x2", circle + "*(x2-2), x1^2+x2^2-4*x2, x2 != 2", "0 2:1", "1 [1 1] [0 1] [2 0]"},
		{"x1,x2,z", circle + "*(x2-2), x1^2+x2^2-4*x2, z*(x2-2)-1", "0 2:1", "1 [1 1] [0 0 1] [0 1 0] [2 0 0]"},
		{"x1,x2", circle + "*(x2-2), x2-x1^2", "0 1:4 2:1", "1 [1 1] [0 1] [2 0]"},
		{"x1,x2", "x1^2+x2^2-1, 5*x1^2+2*x1*x2+5*x2^2-6", "0 2:2", "2 [1 1]"},
		{"x1,x2,x3", circle + ", x3^2-x2^2, x2-x1^2", "0 1:4 4:1", "1 [1 2 1] [0 1 0] [0 0 2] [2 0 0]"},
		{"x1,x2,x3", cylindersLinear, "0 1:4 4:1", "1 [1 2 1]"},
		{"x1,x2,x3", cylindersAffine, "0 1:4 4:1", "1 [1 2 1]"},
		{"x1,x2,x3", circle + ", x3^2-x2^2, x2-x1^2, x3", "0 2:1", "1 [1 1] [0 0 1] [0 1 0] [2 0 0]"},
		{"x1,x2,x3", circle + "+2, x3^2-x2^2, x2-x1^2", "0 1:8", ""},
		{"x1,x2", "x2^2+x1*x2, x1^2", "0 4:1", "1 [1 2 1]"},
		{"x1,x2", "x2^2, x1^2", "0 4:1", "1 [1 2 1] [0 2] [2 0]"},
		{"x1,x2,x3", "x2^2, x1^2, x3", "0 4:1", "1 [1 2 1] [0 0 1] [0 2 0] [2 0 0]"},
		{"x1,x2", "x2^2, x1^2, x1*x2", "0 3:1", "1 [1 2] [0 2] [1 1] [2 0]"},
		{"x1,x2", "x1^3, x2", "0 3:1", "1 [1 1 1] [0 1] [3 0]"},
		{"x1,x2,x3", "x1^4, x2, x3", "0 4:1", "1 [1 1 1 1] [0 0 1] [0 1 0] [4 0 0]"},
		{"x1,x2,x3", "x1^2+x2^2+x3^2-1, x3-x2, x1", "0 1:2", ""},
		{"x1,x2", "x1^3, x1^2*x2, x1*x2^2, x2^3", "0 6:1", "1 [1 2 3] [0 3] [1 2] [2 1] [3 0]"},
		{"x1,x2,x3", "x1^2, x2^2, x3^2", "0 8:1", "1 [1 3 3 1] [0 0 2] [0 2 0] [2 0 0]"},
		{"x,y,z", "x^4, y^4, z^2", "0 32:1", "1 [1 3 5 7 7 5 3 1] [0 0 2] [0 4 0] [4 0 0]"},
		{"x,y,z", "x^4, y^4, z^4", "0 64:1", "1 [1 3 6 10 12 12 10 6 3 1] [0 0 4] [0 4 0] [4 0 0]"},
		{"x,y", "(x^3-2)^2, (y^2-x)^3", "0 6:6", "6 [1 2 2 1]"},
		{"x,y", "(x^2-1)^2*(x-1)^2, y^2*(x-1)+y*(x+1)", "0 4:2", "1 [1 1 1 1] [0 1] [4 0]; 1 [1 2 1]"},
		{"x,y", "(y-1)^2*x^2, (y-1)^2*y^2, (y-1)^2*x*y", "1 3:1", "1 [1 2] [0 2] [1 1] [2 0]"},
	} {
		sys := read(c.variables, 0, c.equations)
		var descriptions []string
		for _, a := range algebras(t, sys, []uint32{1, 7, 31}[:len(sys.Variables)]) {
			text, leads := fmt.Sprint(a.Q.Degree(), " ", a.Hilbert), ""
			for _, relation := range a.Ideal {
				leads += fmt.Sprint(" ", relation.Lead)
			}
			if !slices.ContainsFunc(a.Ideal, func(r local.Relation) bool { return len(slices.Concat(r.Tail...)) > 0 }) {
				text += leads
			}
			descriptions = append(descriptions, text)
		}
		if got, parts := strings.Join(descriptions, "; "), describe(solveAndCheck(t, sys, rough, 1)); got != c.want || parts != c.parts {
			t.Errorf("%s: got %q and %q, want %q and %q", c.equations, parts, got, c.parts, c.want)
		}
	}
}

// In example 10.3.3 the roots are x1 = x2 = T with T^2 = 1/2. The thesis has the
// basis 1, x1; here it is 1, x2 - T, which is 1, T - x1.
func TestLocalAtConjugateRoots(t *testing.T) {
	a := algebras(t, read("x1,x2", 0, "x1^2+x2^2-1, 5*x1^2+2*x1*x2+5*x2^2-6"), []uint32{1, 0})[0]
	samePoly(t, "q", a.Q, poly("-1/2 0 1", 1))
	ring, root := upoly.NewQuotient(smooth, a.Q), upoly.Poly{0, 1}
	for j, rows := range [2][2][2]string{{{"", "-1/2"}, {"1", "0 2"}}, {{"0 2", "1/2"}, {"-1", ""}}} {
		samePoly(t, "coordinate", a.Point[j], root)
		// With the change of basis C = [[1, T], [0, -1]], the thesis has C M = M' C.
		m := a.Matrices[j]
		for column, c := range [2][2]upoly.Poly{{{1}, nil}, {root, poly("-1", 1)}} {
			for i, got := range []upoly.Poly{upoly.Add(smooth, m[0][column], ring.Mul(root, m[1][column])), upoly.Neg(smooth, m[1][column])} {
				samePoly(t, "entry", got, upoly.Add(smooth, ring.Mul(poly(rows[i][0], 1), c[0]), ring.Mul(poly(rows[i][1], 1), c[1])))
			}
		}
	}
}

func TestLocalOfPlantedSystems(t *testing.T) {
	for seed := range uint64(8) {
		equations, _ := plant(newRand(seed))
		for _, a := range algebras(t, read("x,y,z", 0, equations), []uint32{1, 70, 3100}) {
			total := 0
			for _, count := range a.Hilbert {
				total += count
			}
			if total != len(a.Basis) {
				t.Errorf("%s: the Hilbert function %v for a basis of %d", equations, a.Hilbert, len(a.Basis))
			}
		}
	}
}

func BenchmarkLocal(b *testing.B) {
	sys := read("x,y,z", 0, "x^3-y*z^2, y^3-x^4, z^3-x*y^3")
	for b.Loop() {
		if _, _, err := Local(b.Context(), sys, smooth, newRand(1)); err != nil {
			b.Fatal(err)
		}
	}
}
