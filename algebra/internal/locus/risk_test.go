package locus

import (
	"slices"
	"testing"

	"github.com/geores/geores/internal/system"
)

// Over a field in which bad slices are common, no wrong profile may be more
// frequent than its bound allows.
func TestHazardBoundsTheWrongProfiles(t *testing.T) {
	const prime, slicesDrawn = 211, 400
	for text, want := range map[string]profile{
		"x*y-1":                  {0, 2},
		"x-y, x^70-1 != 0":       {0, 1},
		"x^2+y^2-1, x^30-1 != 0": {0, 2},
		"y*(x^35-1), y^2-y":      {35, 1},
		"x-y, x^211-x != 0":      {0, 1},
	} {
		sys, err := system.Read("test", []byte("x,y\n211\n"+text))
		if err != nil {
			t.Fatal(err)
		}
		setting := Setting{Locus: Locus{{System: sys}}, Variables: sys.Variables, Characteristic: prime, Engine: F4}
		pass, _ := setting.NewPass(prime)
		s, err := pass.newStratifier(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		wrong := map[int]float64{}
		for range slicesDrawn {
			seen, _, err := s.measureAtRandom(t.Context(), 1)
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(seen.profile[:2], want) {
				wrong[seen.profile[1]]++
			}
		}
		if len(wrong) == 0 {
			t.Errorf("%s: no slice is bad", text)
		}
		for count, times := range wrong {
			if bound := s.hazard(profile{want[0], count}) / prime; times/slicesDrawn > 1.3*bound { // with room for chance
				t.Errorf("%s: %d points %g times in %d, against a bound of %g", text, count, times, slicesDrawn, bound)
			}
		}
	}
}
