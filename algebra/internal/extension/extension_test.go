package extension

import (
	"math/rand/v2"
	"testing"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/system"
)

func TestRestrictMatchesSubstitution(t *testing.T) {
	ctx, rng := t.Context(), rand.New(rand.NewPCG(1, 1))
	sys, err := system.Read("test", []byte("x,y,z\n0\n(x+y*z-1)^3-5*x*y, x*y*z+7"))
	if err != nil {
		t.Fatal(err)
	}
	for p, degree := range map[uint32]int{2: 7, 65521: 2} {
		f := field.New(p)
		program, _ := sys.Equations.Reduce(f)
		expanded, _ := sys.Equations.Expand(ctx, mpoly.Ring{Field: f, Variables: 3})
		for k := range 4 {
			flat := RandomFlat(f, []int{1, 2, 0}, k, degree, rng)
			modulus, _ := f4.Basis(ctx, flat.Ring, []mpoly.Poly{flat.Modulus()}, rng)
			got, err := flat.Restrict(ctx, program)
			for i, g := range expanded {
				want, _ := modulus.NormalForms(ctx, []mpoly.Poly{flat.Ring.Substitute(g, flat.Coordinates())})
				if err != nil || !got[i].Equal(want.Poly(0)) {
					t.Errorf("modulo %d with %d rows, output %d differs (%v)", p, k, i, err)
				}
			}
		}
	}
}
