package groebner

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system"
)

// byMatrices is like Solve, and also returns the local algebras of the multiple
// points, ready for local.Canonical.
func byMatrices(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (resolution.Isolated, []local.Piece, error) {
	points, _, err := Solve(ctx, sys, f, rng)
	if err != nil || len(points.Parts) == 0 {
		return points, nil, err
	}
	if points.Scattered {
		points.Parts, points.Scattered = must(resolution.Gather(ctx, points.Parts, resolution.Residues(f, must(points.CanonicalForm(ctx))))), false
	}
	p := must(present(ctx, sys, f, nil, rng))
	s := must(p.isolate(ctx, must(f4.Basis(ctx, p.ring, p.equations, rng)), points.Dimension, rng))
	if err := s.embed(ctx); err != nil {
		return points, nil, err
	}
	pieces, err := s.scheme.Local(ctx, points.Parts, rng)
	return points, pieces, err
}

func TestLocalAgreesWithKronecker(t *testing.T) {
	cases := append([]struct{ name, variables, equations, want string }{
		{name: "cylinders", variables: "x,y,z", equations: "x^2+y^2-2*y, z^2-y^2, y-x^2"},
		{name: "circle and ellipse", variables: "x,y", equations: "x^2+y^2-1, 5*x^2+2*x*y+5*y^2-6"},
		{name: "three squares", variables: "x,y,z", equations: "x^2, y^2, z^2"},
		{name: "two shapes of one multiplicity", variables: "x,y", equations: "x^2*(x^2-3), y^2*(y^2-x^2/3+1)*y^2-x^2*y^4"},
		{name: "with a linear equation", variables: "x,y,z", equations: "x-y-z, (y^3-2)^2, (z-y^2)^3"},
	}, examples...)
	f := field.New(prime)
	for _, example := range cases {
		t.Run(example.name, func(t *testing.T) {
			sys, rng := read(example.variables, example.equations), rand.New(rand.NewPCG(1, 1))
			form := resolution.Residues(f, []int64{1, -3, 9, 27}[:len(sys.Variables)])
			_, pieces, err := byMatrices(t.Context(), sys, f, rng)
			_, others, otherErr := kronecker.Local(t.Context(), sys, f, rng)
			if err != nil || otherErr != nil {
				t.Fatal(err, otherErr)
			}
			got, want := must(local.Canonical(t.Context(), f, pieces, form)), must(local.Canonical(t.Context(), f, others, form))
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("got\n%v, want\n%v", got, want)
			}
		})
	}
}

// Over a tiny field the Kronecker engine cannot run, but local.Grow can.
func TestLocalInSmallFields(t *testing.T) {
	for _, example := range []struct {
		p         uint32
		equations string
	}{
		{2, "(x^2+x)^2, (y+x)^2"},
		{2, "(x^2+x+1)^2*(x^3+x+1)^2, (y+x)^4+(x^2+x+1)*(y+x)^2"},
		{3, "(x^3-x)^3, (y-x^2)^2"},
	} {
		sys, f := read("x,y", example.equations), field.New(example.p)
		for seed := range uint64(5) {
			solutions, pieces, err := byMatrices(t.Context(), sys, f, rand.New(rand.NewPCG(seed, 1)))
			if err != nil || len(pieces) == 0 {
				t.Fatalf("%s: %d pieces (%v)", example.equations, len(pieces), err)
			}
			whole := solutions.Whole()
			points, _ := resolution.NewAlgebra(whole)
			grown := must(local.Grow(t.Context(), must(sys.Equations.Reduce(f)), points.Ring, points.Coordinates(), 100))
			got, want := must(local.Canonical(t.Context(), f, pieces, whole.Form)), must(local.Canonical(t.Context(), f, grown, whole.Form))
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%s: got\n%v, want\n%v", example.equations, got, want)
			}
		}
	}
}
