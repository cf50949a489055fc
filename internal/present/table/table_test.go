package table

import (
	"strings"
	"testing"
)

func TestColumnsCountCharacters(t *testing.T) {
	rows := [][]string{{"θθ", "x"}, {"1", "-10"}}
	for align, want := range map[Alignment]string{Left: "θθ  x\n1   -10\n", Right: "θθ    x\n 1  -10\n"} {
		var text strings.Builder
		if Write(&text, rows, align); text.String() != want || Width(Widths(rows)) != 7 {
			t.Errorf("got %q, want %q", &text, want)
		}
	}
}
