package parametric

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Plain solves at points of a line are the oracle of the lift.
func TestLiftingAgreesWithSolving(t *testing.T) {
	f, ctx := field.New(998244353), t.Context()
	for _, equations := range []string{
		"a*x+y-1, x-b*y",
		"x^2+y^2-a, y-b*x-1",
		"a*x^3+x*y+b, y^2-a*x-1",
		"(x+a*y+1)^5-b, x*y-a^3",
		"x^2-a, y^2-b, x^2*y^2-a*b",
		"(x-a)*(x^2-b), x*y-1, x != a",
		"x, y^3-a*b",
	} {
		s, rng := must(system.Read("test", []byte("x,y,a,b\n0\n"+equations))), rand.New(rand.NewPCG(1, 1))
		shape := must((&Family{System: s, Unknowns: []int{0, 1}, Parameters: []int{2, 3}}).Sample(ctx, f, nil, rng))
		centre, points := f.RandomVector(rng, 2), matrix.Random(f, 3, 2, rng)
		var found [2][]any
		for i := range found {
			y := &Family{System: s, Unknowns: []int{0, 1}, Parameters: []int{2, 3}, NoLift: i == 1}
			p := must(y.Pencil(ctx, f, shape, centre, rng))
			d := must(p.Measure(ctx, rng))
			values := must(p.Values(d)(ctx, points))
			if found[i] = []any{d.Bounds, d.Fractions, values, must(p.Lines(d)(ctx, points))}; (p.lifter == nil) != y.NoLift {
				t.Fatalf("%s: the lift is not used as asked", equations)
			}
			if err := y.Confirm(ctx, f, shape, points.Row(0), values.Row(0), rng); err != nil {
				t.Fatalf("%s: %v", equations, err)
			}
			wrong := slices.Clone(values.Row(0))
			wrong[len(wrong)-2] = f.Add(wrong[len(wrong)-2], 1)
			if err := y.Confirm(ctx, f, shape, points.Row(0), wrong, rng); !errors.Is(err, modular.ErrRefuted) {
				t.Fatalf("%s: a wrong value gives %v", equations, err)
			}
		}
		if !reflect.DeepEqual(found[0], found[1]) {
			t.Errorf("%s:\nlifted %v\nsolved %v", equations, found[0], found[1])
		}
	}
}

func TestASpecialCentreIsUnlucky(t *testing.T) {
	f, rng := field.New(65521), rand.New(rand.NewPCG(2, 2))
	y := &Family{System: must(system.Read("test", []byte("x,a\n0\n(a-1)*((a-2)*x^2+2*x+1)"))), Unknowns: []int{0}, Parameters: []int{1}}
	shape := must(y.Sample(t.Context(), f, nil, rng))
	for a := uint32(1); a <= 4; a++ { // a line, a root at infinity, a double root, and nothing special
		if _, err := y.Pencil(t.Context(), f, shape, []uint32{a}, rng); errors.Is(err, modular.ErrUnlucky) != (a < 4) {
			t.Errorf("a = %d: %v", a, err)
		}
	}
}
