package signs

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

func TestSignsAtEachRoot(t *testing.T) {
	// x is -sqrt(3), -sqrt(2), 1, sqrt(2) or sqrt(3), and y is 1/(2*q'(x)).
	q := zpoly.FromWords([]int64{-6, 6, 5, -5, -1, 1})
	w := zpoly.Sub(append([]*big.Int{new(big.Int)}, zpoly.Derivative(q)...), zpoly.Scale(q, big.NewInt(5)))
	components := []result.Component{{
		Form: zpoly.FromWords([]int64{1, 0}), Q: q, W: [][]*big.Int{w, {big.NewInt(1)}}, Denominators: zpoly.FromWords([]int64{1, 2}),
	}}
	set := roots.NewSet(components[0].Form, components)
	sites, err := set.Isolate(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	for polynomial, want := range map[string]string{
		"x":                     "[-1 -1 1 1 1]",
		"x^2 - 2":               "[1 0 -1 0 1]",
		"x^2 - 2 - 1e-300":      "[1 -1 -1 -1 1]",
		"(x^2 - 3)*(x - 1)*y":   "[0 -1 0 1 0]",
		"4*y - 1":               "[-1 -1 0 -1 -1]",
		"32*y^2 + 16*y + 1":     "[1 0 1 0 1]",
		"-(x^2 - 2)^2 + 1e-999": "[-1 1 -1 1 -1]",
	} {
		s, err := system.Options{Variables: []string{"x", "y"}}.Read("in", []byte(polynomial+" > 0"))
		if err != nil {
			t.Fatal(err)
		}
		table := New(set, components, s.Conditions)
		var got []int
		for _, site := range sites {
			root, err := set.Enclose(t.Context(), site, 2)
			if err != nil {
				t.Fatal(err)
			}
			sign, err := table.Sign(t.Context(), site, root, 0)
			if got = append(got, sign); err != nil {
				t.Fatal(err)
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", polynomial, got, want)
		}
	}
}
