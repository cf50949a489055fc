package algebraic

import (
	"fmt"
	"testing"

	"github.com/geores/geores/internal/system/syntax"
)

func TestWhatEachConstructAdds(t *testing.T) {
	// The variables, the numbers of equations, inequations and conditions, and the meaning.
	for text, want := range map[string]string{
		"x = y":                     "[x y] 1 0 0 [] false ",
		"1/(x - 1) = y/(2 - 2x)":    "[x y] 1 1 0 [] false ",
		"x = sqrt(18) + 1/sqrt(2)":  "[x sqrt(2)] 2 0 1 [{1 false}] false a root",
		"x = sqrt(-9)":              "[x sqrt(-1)] 2 0 0 [{1 true}] false a root",
		"y = x^(2/3)":               "[y x (x)^(1/3)] 2 0 0 [] true a root of an unknown",
		"x = sqrt(2), x >= 1":       "[x sqrt(2)] 2 0 2 [{1 false}] true an inequality",
		"tan(2a + pi/2) = 1":        "[cos(a) sin(a)] 2 2 0 [] true an angle", // the denominator is -2*cos(a)*sin(a)
		"d := sqrt(x)\nx = cos(pi)": "[x] 1 0 0 [] false an angle",
	} {
		file, err := syntax.Parse("in", []byte(text), syntax.Options{})
		if err != nil {
			t.Fatal(err)
		}
		s, err := Translate(file, nil)
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%v %d %d %d %v %v %s", s.Variables, len(s.Equations), len(s.Inequations), len(s.Conditions), s.Constants, s.RealOnly, s.Beyond)
		if got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}
