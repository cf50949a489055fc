package ideals

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/system"
)

func TestSaturateAndIsolate(t *testing.T) {
	ctx, rng, ring := t.Context(), rand.New(rand.NewPCG(1, 1)), mpoly.Ring{Field: field.New(3), Variables: 2}
	ideal := func(text string) *f4.Ideal {
		sys, err := system.Read("test", []byte("x,y\n3\n"+text))
		if err != nil {
			t.Fatal(err)
		}
		polys, _ := sys.Equations.Expand(ctx, ring)
		basis, _ := f4.Basis(ctx, ring, polys, rng)
		return basis
	}
	for _, c := range []struct{ given, by, want string }{
		{"x^9*y, x*y^9", "x, y", "x*y"},
		{"x^2*(x-1), y^2*(y-1)", "x-1, y-1", "x^2*(x-1), y^2*(y-1), x^2*y^2"},
		{"x^9*y, x*y^9", "", "1"},
		{"y^2*(x-1)^2, y^2*(y-1)^3", "", "(x-1)^2, (y-1)^3"},
	} {
		got, err := Isolate(ctx, ideal(c.given), rng)
		if c.by != "" {
			got, err = Saturate(ctx, ideal(c.given), ideal(c.by).Polys(), rng)
		}
		if err != nil || !slices.EqualFunc(got.Polys(), ideal(c.want).Polys(), mpoly.Poly.Equal) {
			t.Errorf("%s by %q is not %s (%v)", c.given, c.by, c.want, err)
		}
	}
}
