package decompose

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newRng() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func read(p uint32, variables, equations string) *system.System {
	return must(system.Read("test", fmt.Appendf(nil, "%s\n%d\n%s\n", variables, p, equations)))
}

func idealOf(t *testing.T, s *system.System) *f4.Ideal {
	return must(groebner.Ideal(t.Context(), s, field.New(s.Characteristic), newRng()))
}

func sameIdeal(a, b *f4.Ideal) bool { return slices.EqualFunc(a.Polys(), b.Polys(), mpoly.Poly.Equal) }

// onAxis returns the stratum of a plane curve on the slice y = 0, and the factors of its points.
func onAxis(t *testing.T, equation string) (*Stratum, []upoly.Poly) {
	s, f := read(65521, "x,y", equation), field.New(65521)
	found, _, err := groebner.Solve(t.Context(), s.WithLinear([][]int64{{0, 1, 0}}), f, newRng())
	if err != nil {
		t.Fatal(err)
	}
	points := must(found.Whole().WithForm(t.Context(), []uint32{1, 0}))
	var factors []upoly.Poly
	for _, factor := range upoly.Irreducibles(f, points.Q) {
		factors = append(factors, factor.Poly)
	}
	return NewStratum(s, [][]uint32{{0, 1, 0}}, points, newRng()), factors
}

// The factors are those of x = 6, 5, .., 1. In the second curve they move along lines
// up to order 6, and in the third they are multiple.
func TestMergeFollowsTheCurves(t *testing.T) {
	for equation, want := range map[string]string{
		"((x-1)*(x-3)*(x-5)+y)*((x-2)*(x-6)+y^2)*(x-4+y)":       "[[0 4] [1 3 5] [2]]",
		"(x-1+y)*(x-2)*(x-3-y)*(x-4+2*y)*(x-5)*(x-6)+y^6":       "[[0 1 2 3 4 5]]",
		"((x-1)*(x-2)*(x-3)+y^3)^2*((x-4)*(x-5)+x*y)*(x-6+y)^3": "[[0] [1 2] [3 4 5]]",
	} {
		s, factors := onAxis(t, equation)
		if got := fmt.Sprint(must(s.Merge(t.Context(), factors))); got != want {
			t.Errorf("%s: classes %s, want %s", equation, got, want)
		}
	}
}

func TestASliceThatMissesAPointIsUnlucky(t *testing.T) {
	s, factors := onAxis(t, "(x-1)*(x-2)+x^3*y")
	if _, err := s.Merge(t.Context(), factors); !errors.Is(err, modular.ErrUnlucky) {
		t.Errorf("error %v", err)
	}
}

// All that vanishes on the slice vanishes at the points, but not on the component.
func TestInsideLooksBeyondTheSlice(t *testing.T) {
	s, _ := onAxis(t, "x^2+y^2-1")
	for equation, want := range map[string]bool{"y^5": false, "x^2-1": false, "x": false, "x^3+x*y^2-x": true} {
		polys := idealOf(t, read(65521, "x,y", equation)).Polys()
		if got := must(s.Inside(t.Context(), s.slice.points.Q, polys)); got != want {
			t.Errorf("inside %s: %v", equation, got)
		}
	}
}

func TestUnmixedDropsLesserComponents(t *testing.T) {
	const quartic = "b*c-a*d, c^3-b*d^2, a*c^2-b^2*d, b^3-a^2*c"
	for _, c := range []struct {
		mixed, prime      string
		dimension, degree int
	}{
		{"a*(b-1), a*(a-1), a*c", "a", 3, 1},
		{"(a^2-b)*a, (a^2-b)*b", "a^2-b", 3, 2},
		{"b*c-a*d, c^3-b*d^2, b^3-a^2*c", quartic, 2, 4},
		{quartic, quartic, 2, 4},
	} {
		for _, p := range []uint32{2, 65521} {
			got := must(unmixed(t.Context(), idealOf(t, read(p, "a,b,c,d", c.mixed)), c.dimension, c.degree, newRng()))
			if !sameIdeal(got, idealOf(t, read(p, "a,b,c,d", c.prime))) {
				t.Errorf("%s modulo %d gives %v", c.mixed, p, got.Polys())
			}
		}
	}
}

// Over GF(4), GF(8) and GF(32) these curves fall apart, but not over GF(2).
func TestSplitKeepsConjugatesTogether(t *testing.T) {
	for _, equation := range []string{"x^2+x*y+y^2", "x^3+x*y^2+y^3", "x^5+x^2*y^3+y^5"} {
		s := read(2, "x,y", equation)
		// The extension starts from the least degree that has enough slices for a line.
		stratum, factors, err := Split(t.Context(), s, field.New(2), 1, s.Degrees[0], 1, newRng())
		if err != nil || len(factors) != 1 || !sameIdeal(must(stratum.Primes(t.Context(), factors, nil))[0], idealOf(t, s)) {
			t.Errorf("%s: %d components, %v", equation, len(factors), err)
		}
	}
}

func TestCellsCutOnlyInfiniteSetsWithAFactor(t *testing.T) {
	for equations, want := range map[string]string{
		"x*y, x*z":             "[1 2]",
		"x*y, x*z, x*(x-1)":    "[0 2]",
		"x*y-1":                "[]",
		"x*y, x^2-x, y^2-y, z": "[]",
	} {
		var dimensions []int
		for _, cell := range must(Cells(t.Context(), read(101, "x,y,z", equations), field.New(101), newRng())) {
			dimensions = append(dimensions, cell.Top)
		}
		if got := fmt.Sprint(dimensions); got != want {
			t.Errorf("%s: cells of dimensions %s, want %s", equations, got, want)
		}
	}
}
