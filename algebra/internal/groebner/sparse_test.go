package groebner

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/extension"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
)

func TestGeneratorsMatchTheExpansion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, equations := range []string{
		"x^2+y^2-41, x*y-20, x^101-x",
		"x^3+y^2-x*y-1, y^3-x^2+2, (x+y)^128-x*y^64",
		"x*y-1, x^160-1, y^128-1",
		"x^96-1, x^80-1, y-x, x^72-1",
		"x^2-y, x^2-y-1, x^90",
	} {
		sys, ring := read("x,y", equations), mpoly.Ring{Field: field.New(101), Variables: 2}
		fast, _, err := Generators(t.Context(), sys, ring, rng)
		if err != nil {
			t.Fatal(err)
		}
		got, want := must(f4.Basis(t.Context(), ring, fast, rng)), must(f4.Basis(t.Context(), ring, must(sys.Equations.Expand(t.Context(), ring)), rng))
		if !slices.EqualFunc(got.Polys(), want.Polys(), mpoly.Poly.Equal) {
			t.Errorf("%s: the ideals differ", equations)
		}
	}
}

// The bounds on the parts are at least their degrees, and a flat over a large
// extension shows those.
func TestFlatsShowTheDegrees(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for equations, degrees := range map[string][]int{
		"x*y, x*z":                         {0, 1, 1},
		"(x^2+x)*(y^2+y), z^2":             {0, 4},
		"y-x^2, z-x^3":                     {0, 3},
		"x*(x-1), x*y, x*z*(z-1), z != 1":  {1, 0, 1},
		"z*(x^3+y^3+1), z*(z-1), x*y != 0": {0, 3, 1},
	} {
		for p, degree := range map[uint32]int{2: 20, 5: 9, 65521: 2} {
			sys, f := read("x,y,z", equations), field.New(p)
			whole, _, err := Solve(t.Context(), sys, f, rng)
			if err != nil || len(whole.Bounds) != len(degrees) {
				t.Fatalf("%s modulo %d: bounds %v (%v)", equations, p, whole.Bounds, err)
			}
			for k, want := range degrees {
				points := must(SolveOn(t.Context(), sys, extension.RandomFlat(f, sys.Equations.ByDegree(), k, degree, rng), rng))
				if checkSolutions(t, sys, points); points.Points() != degree*want || whole.Bounds[k] < float64(want) {
					t.Errorf("%s modulo %d, dimension %d: %d points, bounds %v", equations, p, k, points.Points(), whole.Bounds)
				}
			}
		}
	}
}
