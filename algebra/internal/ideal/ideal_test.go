package ideal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system"
)

func TestAReplayGivesWhatLearningDoes(t *testing.T) {
	s, err := system.Read("", []byte("t*x^2 - 3*y, y^2 - t - 5, x*y*t - 7, x - 1 != 0"))
	if err != nil {
		t.Fatal(err)
	}
	for _, order := range []string{Grevlex, Lex} {
		d, err := New(s, order, []string{"t"})
		if err != nil || !slices.Equal(d.Kept, []string{"x", "y"}) {
			t.Fatalf("%v, %v", d, err)
		}
		reduced := func(prime uint32, traces []*f4.Trace) (canonical.Polys, []*f4.Trace) {
			r := &Run{Field: field.New(prime), Rng: rand.New(rand.NewPCG(1, 1)), Learning: traces == nil, Traces: traces}
			basis, _, err := r.Reduced(t.Context(), d)
			if err != nil {
				t.Fatal(err)
			}
			return basis, r.Traces
		}
		surveyed, traces := reduced(998244353, nil)
		learnt, _ := reduced(754974721, nil)
		replayed, _ := reduced(754974721, traces)
		want, _ := surveyed.Support().Coefficients(learnt)
		if got, fits := surveyed.Support().Coefficients(replayed); !fits || len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", order, got, want)
		}
	}
}
