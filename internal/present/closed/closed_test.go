package closed_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/present/closed"
	"github.com/geores/geores/internal/result"
)

func TestForms(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + y^2 = 9, (x - 4)^2 + y^2 = 6":   "19/8, -sqrt(215)/8; 19/8, sqrt(215)/8",
		"x^2 = x + 1, y = 3 - 6x":              "(1 + sqrt(5))/2, -3*sqrt(5); (1 - sqrt(5))/2, 3*sqrt(5)",
		"x^2 = 2, y^2 = -1, z = x + y":         "-sqrt(2), -i, ?; -sqrt(2), i, ?; sqrt(2), -i, ?; sqrt(2), i, ?",
		"(x^2 + 2x + 13)*(x^3 - 2)*(7x - 1)":   "-1 + 2*sqrt(3)*i; -1 - 2*sqrt(3)*i; 1/7; ?; ?; ?",
		"(x^2 - 2)*(x^3 - 2x + 1e-40), 3y = 1": "-sqrt(2), 1/3; ?, 1/3; ?, 1/3; ?, 1/3; sqrt(2), 1/3",
		"x^70 = x + 1, 3y = 1":                 strings.Repeat("?, 1/3; ", 69) + "?, 1/3",
		"y = 1/3 + x*1e-50, x^2 = 2":           "?, -sqrt(2); ?, sqrt(2)",
	} {
		found, err := algebra.Run(t.Context(), algebra.Request{Inputs: []algebra.Input{{Text: []byte(text)}}, Options: algebra.Options{"roots": "all"}})
		if err != nil {
			t.Fatal(err)
		}
		a := found.(*result.Answer)
		finder := closed.NewFinder(a, 64)
		var roots []string
		for _, root := range a.Roots {
			var forms []string
			for _, form := range finder.At(t.Context(), root) {
				forms = append(forms, strings.ReplaceAll(fmt.Sprint(form), "<nil>", "?"))
			}
			roots = append(roots, strings.Join(forms, ", "))
		}
		if slices.Sort(roots); strings.Join(roots, "; ") != want {
			t.Errorf("%s:\n got %s\nwant %s", text, strings.Join(roots, "; "), want)
		}
	}
}
