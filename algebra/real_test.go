package algebra

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

func sample(t *testing.T, text string, options Options) *result.Sample {
	t.Helper()
	s, err := reread[*result.Sample](t, "real", text, options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return s
}

func TestRealSetsThatAreFinite(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + y^2 < 0":                                    "[]",
		"x > 0, x < 0":                                     "[]",
		"x - x > 0":                                        "[]",
		"x^2 + y^2 = 1, x + y > 2":                         "[]",
		"x^2 + y^2 + z^2 <= 0":                             "[[0.000 0.000 0.000]]",
		"x >= 1, x <= 1":                                   "[[1.000]]",
		"x^2 = 4, 1/x > 0":                                 "[[2.000]]",
		"(x^2 + y^2)^2 = 0":                                "[[0.000 0.000]]",
		"x^2 + y^2 = 0, x^2 + z^2 = 0":                     "[[0.000 0.000 0.000]]",
		"(x - 1)^2 + y^2 <= 1, x <= 0":                     "[[0.000 0.000]]",
		"x^2 + y^2 <= 4, x + y >= 2*sqrt(2)":               "[[1.414 1.414 1.414]]",
		"(x^2 - 2)^2 + y^2 <= 0, y >= 0, x^2 >= 2":         "[[-1.414 0.000] [1.414 0.000]]", // each on several boundaries
		"((x - y)^2 + z^2)*((x + y)^2 + z^2) = 0, x^2 = 1": "[[-1.000 -1.000 0.000] [-1.000 1.000 0.000] [1.000 -1.000 0.000] [1.000 1.000 0.000]]",
	} {
		if got := fmt.Sprintf("%.3f", coordinates(sample(t, text, nil))); got != want {
			t.Errorf("%s: got %s, not %s", text, got, want)
		}
	}
}

// The first centre is that of these circles, so it must give way to the next.
func TestRealLeavesASpecialCentre(t *testing.T) {
	centre := coordinates(sample(t, "x,y\n0\nx^2 + y^2 + 1 >= 0", nil))[0]
	r := fmt.Sprintf("((x - (%v))^2 + (y - (%v))^2)", centre[0], centre[1])
	radii := map[float64]bool{}
	for _, p := range coordinates(sample(t, "("+r+" - 1)*("+r+" - 4) = 0", nil)) {
		radii[math.Round(math.Hypot(p[0]-centre[0], p[1]-centre[1]))] = true
	}
	if !reflect.DeepEqual(radii, map[float64]bool{1: true, 2: true}) {
		t.Errorf("the points lie at the distances %v", radii)
	}
}

func TestRealKeepsPointsWhoseBoxesMeet(t *testing.T) {
	// The set is sqrt(2) and its opposite, and two more points within 10^-40 of those.
	const text = "(x^2 - 2)*(x^2 - 2 - 1/10^40) = 0, (x^2 - 2)^2 >= 0"
	if got := coordinates(sample(t, text, nil)); len(got) != 4 {
		t.Errorf("got %v", got)
	}
	const apart = "x^2 - 2 >= 0, x^2 - 2 - 1/10^40 <= 0"
	if got := coordinates(sample(t, apart, nil)); len(got) != 4 {
		t.Errorf("the ends of two intervals are %v", got)
	}
}

func TestRealOptions(t *testing.T) {
	const text = "x^4 + y^4 + x*y = 3, x > -1"
	whole := sample(t, text, Options{"precision": 200})
	if whole.Evidence != (result.Evidence{Genuine: result.Proved, Complete: result.Probable}) || whole.Precision != 200 {
		t.Errorf("got %+v at precision %d", whole.Evidence, whole.Precision)
	}
	if got := fmt.Sprint(*whole.Picture); got != "{[x^4+y^4+x*y-3] [x+1] false}" {
		t.Errorf("the picture is %s", got)
	}
	if other := sample(t, text, Options{"certify": true, "precision": 200, "seed": 7, "engine": "kronecker"}); !reflect.DeepEqual(whole, other) {
		t.Error("the result depends on the seed or the engine")
	}
	if one := sample(t, "(x^2 - 1)*(y^2 - 1) > 0", Options{"any": true}); len(one.Roots) != 1 || !one.Any {
		t.Errorf("--any gives %v", coordinates(one))
	}
	// The whole search would find a point in each of a thousand orthants.
	const positive = "a*b + c*d + e*f + g*h + j*k = 200, a > 0, b > 0, c > 0, d > 0, e > 0, f > 0, g > 0, h > 0, j > 0, k > 0"
	if one := coordinates(sample(t, positive, Options{"any": true})); len(one) != 1 || slices.Min(one[0]) <= 0 {
		t.Errorf("--any gives %v", one)
	}
	if one := coordinates(sample(t, "x^2 + y^2 = 1, x < -0.999, y > 0", Options{"any": true})); len(one) != 1 || one[0][0] > -0.999 {
		t.Errorf("--any gives %v", one)
	}
}

func TestRealResolutionsHoldThePoints(t *testing.T) {
	s := sample(t, "x^2 + y^2 + z^2 = 5, (x^2 - 2)^2 + (y^2 - 3)^2 = 0", nil)
	at := func(f []*big.Int, t float64) (value, slope float64) {
		for _, c := range slices.Backward(f) {
			x, _ := c.Float64()
			value, slope = value*t+x, slope*t+value
		}
		return value, slope
	}
	for i, point := range coordinates(s) {
		c, form := s.Components[s.Roots[i].Component], 0.0
		for j, weight := range c.Form {
			form += float64(weight.Int64()) * point[j]
		}
		for j, x := range point {
			above, _ := at(c.W[j], form)
			if _, below := at(c.Q, form); math.Abs(above/below/float64(c.Denominators[j].Int64())-x) > 1e-6 {
				t.Errorf("%v is no point of %+v", point, c)
			}
		}
	}
	if len(s.Roots) != 4 {
		t.Errorf("got %v", coordinates(s))
	}
}

func TestRealRefusals(t *testing.T) {
	var orthant []string
	for i := range 20 {
		orthant = append(orthant, fmt.Sprintf("x%d >= 0", i))
	}
	for text, want := range map[string]string{
		"x\n7\nx^2 - 2":            "characteristic",
		"x = sqrt(-1)":             "imaginary",
		strings.Join(orthant, ","): "1048576 boundaries",
	} {
		if _, err := reread[*result.Sample](t, "real", text, nil); !errors.As(err, new(*job.InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
