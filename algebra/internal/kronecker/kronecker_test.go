package kronecker

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// The first prime has its own transforms, and the second does not.
var (
	smooth = field.New(998244353)
	rough  = field.New(1<<31 - 1)
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(variables string, characteristic uint32, equations string) *system.System {
	return must(system.Read("test", fmt.Appendf(nil, "%s\n%d\n%s\n", variables, characteristic, equations)))
}

// describe gives the dimension, then multiplicity:points for each part.
func describe(result resolution.Isolated) string {
	text := fmt.Sprint(result.Dimension)
	for _, part := range result.Parts {
		text += fmt.Sprintf(" %d:%d", part.Multiplicity, part.Degree())
	}
	return text
}

// solveAndCheck also substitutes the result.
func solveAndCheck(t *testing.T, sys *system.System, f *field.Field, seed uint64) resolution.Isolated {
	t.Helper()
	result, err := Solve(t.Context(), sys, f, newRand(seed))
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Parts) == 0 {
		return result
	}
	whole := result.Whole()
	points, ok := resolution.NewAlgebra(whole)
	if !ok || !whole.HasForm() {
		t.Fatalf("the form does not separate %v", whole)
	}
	for i, value := range must(points.Substitute(t.Context(), must(sys.Equations.Reduce(f)))) {
		if len(value) > 0 {
			t.Fatalf("equation %d does not vanish", i)
		}
	}
	return result
}

func TestSolve(t *testing.T) {
	for _, c := range []struct{ name, variables, equations, want string }{
		{"simple", "x,y,z", "x^2+y+z-1, x*y^2-z+3, z^3-x*y+5", "0 1:15"},
		{"roots at infinity", "x,y", "x*y-1, x*y+x-2", "0 1:1"},
		{"linear", "x,y", "x+y-3, x-y-1, 2*x-4", "0 1:1"},
		{"linear and a conic", "x,y,z", "x+y+z, x-y-1, x*z+5", "0 1:2"},
		{"point off a conic", "x,y", "x-1, y-2, x*y-3", "-1"},
		{"point on an inequation", "x,y", "x-1, y-2, x*y != 2", "-1"},
		{"parallel lines", "x,y", "x+y, x+y-1", "-1"},
		{"constant", "x,y", "x^2-y, 1", "-1"},
		{"disjoint conics", "x,y", "x^2+y^2-1, x^2+y^2-2", "-1"},
		{"overdetermined", "x,y", "x^2-1, y^2-1, x*y-1", "0 1:2"},
		{"overdetermined and empty", "x,y", "x^2-1, y^2-1, x*y-2", "-1"},
		{"one variable", "x", "(x^2+1)^3*(x-2)*x^7, (x^2+1)^5*(x-2)*x^2*(x+9)", "0 1:1 2:1 3:2"},
		{"one variable and an inequation", "x", "x^3*(x^2-2), x != 0", "0 1:2"},
		{"degree 10000", "x", "(x^2+x+1)^3000*(x^4000-3*x+1)", "0 1:4000 3000:2"},
		{"no equation", "x,y,z", "0", "3"},
		{"only an inequation", "x,y", "x*y != 0", "2"},
		{"an inequation that is zero", "x,y", "x-y, x^2 != y^2", "-1"},
		{"equation that is zero on the linear ones", "x,y,z", "x-y, x^2-y^2", "2"},
		{"one of two equations is zero there", "x,y,z", "x-y, x^2-y^2, z^3-x", "1"},
		{"very unequal degrees", "x,y", "(x+y)^300-2, x^2-y", "0 1:600"},
		{"unused variable", "x,y,z", "x^2-1, y^2-x", "1"},
		{"inequation removes a curve", "x,y", "x*(x^2+y^2-5), x*(x*y-2), x != 0", "0 1:4"},
		{"inequation removes everything", "x,y", "x*y, x^2*y, x != 0, y != 0", "-1"},
		{"embedded point", "x,y", "y^2, x*y", "1"},
		{"line and point", "x,y", "x*y, y^2-y", "1 1:1"},
		{"double line and fat point", "x,y", "(y-1)^2*x^2, (y-1)^2*y^2, (y-1)^2*x*y", "1 3:1"},
		{"cone", "x,y,z", "x*y, x*z, y*z", "1"},
		{"plane, line and points", "x,y,z", "z*x*(x-1)^2, z*(z-1)*(y^2-2), z*x*(z-1)*y, z*(z-1)*(z-2)*x^2, z*x*(y-3)", "2 2:1"},
		{"conjugates of unequal multiplicity", "x,y", "(x^2-1)^2, y^2, (x-1)^2*y*(x+1)", "0 3:1 4:1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed, f := range []*field.Field{smooth, rough} {
				if got := describe(solveAndCheck(t, read(c.variables, 0, c.equations), f, uint64(seed))); got != c.want {
					t.Errorf("modulo %d: got %s, want %s", f.P, got, c.want)
				}
			}
		})
	}
}

// plant returns a system whose isolated points and multiplicities are known: a
// grid of multiple points, seen through a triangular automorphism, perhaps with a
// redundant equation, or with a non-reduced surface that hides one layer.
func plant(rng *rand.Rand) (equations, want string) {
	u := [3]string{"(x)", fmt.Sprintf("(y+%d*x)", rng.IntN(5)), fmt.Sprintf("(z+%d*x-y)", rng.IntN(5))}
	if rng.IntN(4) == 0 {
		u[2] = "(z+x*y)"
	}
	counts, surface := map[int]int{1: 1}, rng.IntN(3) == 0
	var grid []string
	for i, coordinate := range u {
		a, b, next := 1+rng.IntN(2), 1+rng.IntN(2), map[int]int{}
		grid = append(grid, fmt.Sprintf("%s^%d*(%s-1)^%d", coordinate, a, coordinate, b))
		for m, count := range counts {
			if next[m*a] += count; !surface || i > 0 {
				next[m*b] += count
			}
		}
		counts = next
	}
	if rng.IntN(2) == 0 {
		grid = append(grid, grid[0]+"-y*"+grid[1])
	}
	want = "0"
	if surface {
		want = "2"
		for i := range grid {
			grid[i] = "(x-1)^2*(" + grid[i] + ")"
		}
	}
	for m := range 9 {
		if counts[m] > 0 {
			want += fmt.Sprintf(" %d:%d", m, counts[m])
		}
	}
	return strings.Join(grid, ", "), want
}

func TestPlantedSystems(t *testing.T) {
	for seed := range uint64(20) {
		equations, want := plant(newRand(seed))
		if got := describe(solveAndCheck(t, read("x,y,z", 0, equations), smooth, seed)); got != want {
			t.Errorf("%s: got %s, want %s", equations, got, want)
		}
	}
}

// In a field that is barely large enough, bad choices of every kind are common.
// The first system has collinear roots, whose average is a root, and the second
// has lines, whose loss leaves no trace.
func TestBadChoicesAreSurvived(t *testing.T) {
	f := field.New(1009)
	for equations, want := range map[string]string{
		"x^3-x, y^3-y":                      "0 1:9",
		"x*y*(x+y-1), (x-y)*(x-2), x != -7": "0 1:3 2:1",
		"x*y, y^2-y":                        "1 1:1",
	} {
		sys := read("x,y", f.P, equations)
		for seed := range uint64(80) {
			if got := describe(solveAndCheck(t, sys, f, seed)); got != want {
				t.Fatalf("%s, seed %d: got %s, want %s", equations, seed, got, want)
			}
		}
	}
}

func TestSmallFields(t *testing.T) {
	f := field.New(3)
	if _, err := Solve(t.Context(), read("x,y", 3, "x^2-y, y^2-x"), f, newRand(0)); !errors.Is(err, ErrSmallField) {
		t.Errorf("two conics: %v", err)
	}
	if got := describe(solveAndCheck(t, read("x,y", 3, "x+y-1, (x^2+1)^3*x^4*y"), f, 0)); got != "0 1:1 3:2 4:1" {
		t.Errorf("a line needs no random choice, but got %s", got)
	}
	if _, err := Solve(t.Context(), read("x,y", 0, "(x/3+y)^40-1, (x+y)^40-y"), f, newRand(0)); !errors.Is(err, modular.ErrUnlucky) {
		t.Errorf("a denominator of 3: %v", err)
	}
}

// products returns n equations in n variables, with 2^n roots and a short program.
func products(n int) *system.System {
	rng, variables, equations := newRand(1), make([]string, n), make([]string, n)
	for i := range variables {
		variables[i] = fmt.Sprint("x", i)
	}
	form := func() (text string) {
		for _, x := range variables {
			text += fmt.Sprintf("%d*%s+", 1+rng.IntN(999), x)
		}
		return "(" + text + "1)"
	}
	for i := range equations {
		equations[i] = form() + "*" + form() + "-7"
	}
	return read(strings.Join(variables, ","), 0, strings.Join(equations, ","))
}

func TestFatPointAmongManyVariables(t *testing.T) {
	variables, equations := "x0,x1", "x0^2, x1^2, x0*x1"
	for i := 2; i < 300; i++ {
		variables, equations = fmt.Sprint(variables, ",x", i), fmt.Sprintf("%s, x%d-x%d-2*x%d-1", equations, i, i-1, i-2)
	}
	if got := describe(solveAndCheck(t, read(variables, 0, equations), smooth, 1)); got != "0 3:1" {
		t.Errorf("got %s", got)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	sys := products(7)
	alone := solveAndCheck(t, sys, smooth, 1)
	together := must(Solve(parallel.WithWidth(t.Context(), 3), sys, smooth, newRand(1)))
	if describe(alone) != "0 1:128" || !slices.EqualFunc(alone.Parts[0].W, together.Parts[0].W, slices.Equal[upoly.Poly]) {
		t.Errorf("got %s alone and %s together, or other points", describe(alone), describe(together))
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, products(5), smooth, newRand(1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBudget(t *testing.T) {
	sys := products(5)
	for work, want := range map[float64]error{3 * Cost(sys): nil, Cost(sys) / 10: budget.ErrSpent} {
		if _, err := Solve(budget.With(t.Context(), work), sys, smooth, newRand(1)); !errors.Is(err, want) {
			t.Errorf("with %g: got %v, want %v", work, err, want)
		}
	}
}

func TestCostFollowsTheProgram(t *testing.T) {
	short, long := read("x,y,z", 0, "(x+y+z)^8-1, (x-y)^8-z, (x+2*z)^8-y"), products(9)
	if Cost(products(8)) >= Cost(long)/4 || Cost(short) >= Cost(long) {
		t.Errorf("costs %g, %g and %g", Cost(short), Cost(products(8)), Cost(long))
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{5, 7, 9} {
		sys := products(n)
		b.Run(fmt.Sprint("products-", n), func(b *testing.B) {
			for b.Loop() {
				must(Solve(b.Context(), sys, smooth, newRand(1)))
			}
		})
	}
}
