package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra"
)

// A kind that was forgotten here would fail only when someone ran it.
func TestEveryKindHasAReport(t *testing.T) {
	for _, spec := range algebra.Kinds() {
		request := algebra.Request{Kind: spec.Name, Options: algebra.Options{}}
		text := "x^2 - 2, y - x"
		for _, flag := range spec.Options {
			switch d := flag.Describe(); {
			case d.Operand != "":
				request.Options[d.Name] = "x"
			case d.Name == "eliminate":
				request.Options[d.Name] = []string{"x"}
			}
		}
		if spec.Name == "discriminant" {
			text = "x^2 - y"
		}
		request.Inputs = slices.Repeat([]algebra.Input{{Text: []byte(text)}}, len(spec.Inputs))
		r, err := algebra.Run(t.Context(), request)
		if err != nil {
			t.Fatalf("%s: %v", spec.Name, err)
		}
		for _, l := range []length{summary, brief, full} {
			var report strings.Builder
			if err := write(t.Context(), &report, r, l); err != nil || !strings.HasSuffix(report.String(), "\n") {
				t.Errorf("%s at length %d: %q, %v", spec.Name, l, &report, err)
			}
		}
	}
}
