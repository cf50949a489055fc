package groebner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

const prime, otherPrime = 1073479681, 2147483647

// must returns a value; an error fails the test by a panic.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(variables, equations string) *system.System {
	return must(system.Read("test", []byte(variables+"\n0\n"+equations)))
}

func solveOnce(ctx context.Context, sys *system.System) (resolution.Isolated, *Recipe, error) {
	return Solve(ctx, sys, field.New(prime), rand.New(rand.NewPCG(1, prime)))
}

// describe gives the dimension, then multiplicity:points for each part.
func describe(s resolution.Isolated) string {
	text := fmt.Sprint(s.Dimension)
	points := map[int]int{}
	for _, part := range s.Parts {
		points[part.Multiplicity] += part.Degree()
	}
	for _, m := range slices.Sorted(maps.Keys(points)) {
		text += fmt.Sprintf(" %d:%d", m, points[m])
	}
	return text
}

func checkSolutions(t *testing.T, sys *system.System, s resolution.Isolated) {
	t.Helper()
	for _, part := range s.Parts {
		algebra, ok := resolution.NewAlgebra(part.Resolution)
		if !ok || !s.Scattered && !part.HasForm() {
			t.Fatal("a part is no resolution")
		}
		for i, value := range must(algebra.Substitute(t.Context(), must(sys.Equations.Reduce(part.Field)))) {
			if len(value) > 0 {
				t.Errorf("equation %d does not vanish", i)
			}
		}
		for i, value := range must(algebra.Substitute(t.Context(), must(sys.Inequations.Reduce(part.Field)))) {
			if _, ok := algebra.Ring.Inverse(value); !ok {
				t.Errorf("inequation %d vanishes", i)
			}
		}
	}
}

var examples = []struct{ name, variables, equations, want string }{
	{"one variable", "x", "x^3*(x-1)^2*(x^2+1)", "0 1:2 2:1 3:1"},
	{"linear", "x,y,z", "x+y+z-6, x-y, z-2*x+1", "0 1:1"},
	{"linear after substitution", "a,b,c,d", "a-2, a*b-c, (c-2*b+1)*d-b, d^2+b-6", "0 1:2"},
	{"constant last variable", "x,y", "y-3, x^2-y", "0 1:2"},
	{"inconsistent linear", "x,y", "x+y, x+y-1, x^2-y", "-1"},
	{"inconsistent", "x,y", "x*y-1, x^2", "-1"},
	{"no variable separates", "x,y,z", "x^2-1, y^2-1, z^2-1", "0 1:8"},
	{"curvilinear", "x,y", "x^2+(y-1)^2-1, y-x^2", "0 1:2 2:1"},
	{"fat beside simple", "x,y", "x^2*(x-1), y^2*(y-1)", "0 1:1 2:2 4:1"},
	{"conjugate fat points", "x,y", "(x^2-2)^2, (y-x)^2, (x^2-2)*(y-x)", "0 3:2"},
	{"inequation", "x,y", "x^2*(x-1), y^2*(y-1), x != 1, y != 5", "0 2:1 4:1"},
	{"inequation removes a line", "x,y", "x*(x-1), x*(y-2)^2, x != 0", "0 2:1"},
	{"inequation removes all", "x,y", "x-1, y-1, x != y", "-1"},
	{"no equation", "x,y", "0", "2"},
	{"unused variable", "x,y,z", "x^2-1, y^2-1, x*y-1", "1"},
	{"embedded point", "x,y", "y^2, x*y", "1"},
	{"point beside a line", "x,y", "x*y, y^2-y", "1 1:1"},
	{"fat point beside a double plane", "x,y,z", "x^2*(x-1)^2, x^2*y^2, x^2*z", "2 4:1"},
	{"point, line and plane", "x,y,z", "z*x*(x-1), z*y, z*x*(z-1)", "2 1:1"},
}

func TestSolveAndReplay(t *testing.T) {
	for _, example := range examples {
		t.Run(example.name, func(t *testing.T) {
			sys := read(example.variables, example.equations)
			solutions, recipe, err := solveOnce(t.Context(), sys)
			if err != nil || describe(solutions) != example.want {
				t.Fatalf("got %s (%v), want %s", describe(solutions), err, example.want)
			}
			checkSolutions(t, sys, solutions)
			if again := must(recipe.Replay(t.Context(), sys, field.New(prime))); !reflect.DeepEqual(again.Parts, solutions.Parts) {
				t.Error("a replay at the same prime differs")
			}
			form := []int64{1, -3, 9, 27}[:len(sys.Variables)]
			recipe = must(ParseRecipe(must(recipe.WithForm(form).MarshalBinary())))
			f := field.New(otherPrime)
			replayed := must(recipe.Replay(t.Context(), sys, f))
			if describe(replayed) != example.want {
				t.Fatalf("the replay gave %s", describe(replayed))
			}
			checkSolutions(t, sys, replayed)
			for _, part := range replayed.Parts {
				if !slices.Equal(part.Form, resolution.Residues(f, form)) {
					t.Errorf("the replay has form %v", part.Form)
				}
			}
		})
	}
}

func TestSmallFields(t *testing.T) {
	for _, example := range []struct {
		p                          uint32
		variables, equations, want string
	}{
		{2, "x,y", "x^4, y^2", "0 8:1"},
		{2, "x,y", "x^2*(x+1)^4, (y+x)^2", "0 4:1 8:1"},
		{2, "x,y", "(x^2+x+1)^2, (y^3+y+1)^2", "0 4:6"},
		{2, "x,y", "x^2*y^2, y^2*(y+1)^2", "1 4:1"},
		{2, "x,y,z", "x^2*(x+1), y^2+y, z^4+z", "0 1:8 2:8"},
		{3, "x,y", "x^3-y, y^3-1", "0 9:1"},
		{3, "x,y", "x^3-x, y^3", "0 3:3"},
		{127, "x,y,z", "x*(x-1)*(x-2), y*(y-1)*(y-2)*(y-3), z*(z-1)*(z-2)*(z-3)", "0 1:48"},
	} {
		sys := read(example.variables, example.equations)
		for seed := range uint64(20) {
			solutions, _, err := Solve(t.Context(), sys, field.New(example.p), rand.New(rand.NewPCG(seed, 0)))
			if err != nil || describe(solutions) != example.want {
				t.Fatalf("%s modulo %d: got %s (%v), want %s", example.equations, example.p, describe(solutions), err, example.want)
			}
			checkSolutions(t, sys, solutions)
		}
	}
}

func TestReplayDetectsUnluckyPrimes(t *testing.T) {
	for name, equations := range map[string]string{
		"a root goes to infinity":  "(101*x-1)*(x-2), y-x^2",
		"two roots meet":           "(x-1)*(x-102), y-x^2",
		"the form takes one value": "(x-1)*(x-102), 101*y-x+1",
		"a pivot vanishes":         "101*x+y-1, x^2+y^2-5",
		"a denominator vanishes":   "x^2-1/101, y-x",
		"two parts meet":           "(x-1)^2*(x-102), y-x^2",
	} {
		sys := read("x,y", equations)
		_, recipe, err := solveOnce(t.Context(), sys)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := recipe.WithForm([]int64{1, 0}).Replay(t.Context(), sys, field.New(101)); !errors.Is(err, modular.ErrUnlucky) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestRecipeEncoding(t *testing.T) {
	_, recipe, err := solveOnce(t.Context(), read("x,y,z", "x-y, y^2*(y-1), z-y^2"))
	if err != nil {
		t.Fatal(err)
	}
	recipe = recipe.WithForm([]int64{0, 1, -2})
	recipe.work = 5
	data := must(recipe.MarshalBinary())
	fixture := []byte{1, 8, 6, 0, 2, 10, 2, 2, 4, 2, 2, 2, 4, 3, 0, 2, 3}
	if !bytes.Equal(data, append(fixture, must(recipe.trace.MarshalBinary())...)) {
		t.Errorf("the encoding has changed: %v", data)
	}
	for length := range data {
		if _, err := ParseRecipe(data[:length]); err == nil {
			t.Errorf("the first %d bytes pass for a recipe", length)
		}
	}
}

func TestIdealOutsideInequations(t *testing.T) {
	for equations, want := range map[string]string{
		"0":                             "3 1",
		"y-x^2, z-x^3":                  "1 3",
		"x*(y^2-z^3), x != 0":           "2 3",
		"x*y*z*(z+1), x != 0, y != 0":   "2 2",
		"x^2+x, y^2+y, z, x*y != 0":     "0 1",
		"x^2+x, y^2+y, z, x*(x+1) != 0": "-1 0",
	} {
		ideal := must(Ideal(t.Context(), read("x,y,z", equations), field.New(2), rand.New(rand.NewPCG(1, 1))))
		dimension, degree, err := ideal.Dimension(t.Context())
		if got := fmt.Sprint(dimension, degree); err != nil || got != want {
			t.Errorf("%s: got %s (%v), want %s", equations, got, err, want)
		}
	}
}

// noon returns Noonburg's neural network, which has 3^n - 2n solutions.
func noon(n int) *system.System {
	var variables, equations []string
	for i := range n {
		variables = append(variables, fmt.Sprint("x", i))
	}
	squares := strings.Join(variables, "^2+") + "^2"
	for _, x := range variables {
		equations = append(equations, fmt.Sprintf("10*%s*(%s-%s^2)-11*%s+10", x, squares, x, x))
	}
	return read(strings.Join(variables, ","), strings.Join(equations, ","))
}

func TestSymmetricSystem(t *testing.T) {
	solutions, _, err := solveOnce(t.Context(), noon(5))
	if err != nil || describe(solutions) != "0 1:233" {
		t.Fatalf("got %s (%v)", describe(solutions), err)
	}
	checkSolutions(t, noon(5), solutions)
}

func TestShortcutGivesTheSamePoints(t *testing.T) {
	sys := read("a,b,c,d,e", `a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b,
		a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1`)
	_, recipe, err := solveOnce(t.Context(), sys)
	if err != nil {
		t.Fatal(err)
	}
	form := []int64{0, 31, -7, 3, 1}
	recipe = recipe.WithForm(form)
	var replays sync.WaitGroup
	for range shortcutAfter {
		replays.Go(func() { must(recipe.Replay(t.Context(), sys, field.New(prime))) })
	}
	replays.Wait()
	if recipe.shortcut.recipe.Load() == nil {
		t.Fatal("no shortcut was found")
	}
	f := field.New(otherPrime)
	parts, _, err := recipe.shortcut.recipe.Load().replay(t.Context(), sys, f, rand.New(rand.NewPCG(1, 1)))
	if want := must(recipe.WithForm(form).Replay(t.Context(), sys, f)); err != nil || !reflect.DeepEqual(parts, want.Parts) {
		t.Errorf("the shortcut gives other points (%v)", err)
	}
}

func TestSolveHeedsBudgetAndContext(t *testing.T) {
	if _, _, err := solveOnce(budget.With(t.Context(), 100), noon(5)); !errors.Is(err, budget.ErrSpent) {
		t.Errorf("got %v, want a spent budget", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := solveOnce(ctx, noon(5)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}

func BenchmarkReplay(b *testing.B) {
	sys, f := noon(6), field.New(otherPrime)
	_, recipe, err := solveOnce(b.Context(), sys)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		must(recipe.Replay(b.Context(), sys, f))
	}
}
