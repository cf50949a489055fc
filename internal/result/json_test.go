package result

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
)

func fixture(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func jsonOf(t *testing.T, result Result) string {
	t.Helper()
	var text bytes.Buffer
	if err := result.WriteJSON(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestFormatOneIsReadBack(t *testing.T) {
	for _, name := range []string{"format1.json", "format1-mixed.json"} {
		text := fixture(t, name)
		answer, _, err := Read(t.Context(), strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		if got := regexp.MustCompile(`"degree": \d+, `).ReplaceAllString(jsonOf(t, answer), ""); got != strings.Replace(text, "1,\n", "1,\n  \"kind\": \"solve\",\n", 1) {
			t.Errorf("%s came back as\n%s", name, got)
		}
	}
}

func TestReadingIsStrict(t *testing.T) {
	text := fixture(t, "format1.json")
	for _, c := range []struct{ old, new, message string }{
		{`"format": 1`, `"format": 2`, "reads format 1, not 2"},
		{`"format": 1,`, ``, `"format" is missing`},
		{`"format": 1,`, `"format": 1, "format": 1,`, "repeated"},
		{`"q"`, `"Q"`, `components[0]: the field "q" is missing`},
		{`"characteristic": 0`, `"characteristic": 0.0`, "whole number"},
		{`"characteristic": 0`, `"characteristic": 4294967296`, "whole number"},
		{`["x", "y"]`, `null`, "variables: expected a list"},
		{`"-1", "0", "1"`, `-1, "0", "1"`, "components[0].q[0]: expected a string"},
		{`"-1", "0", "1"`, `"-1", "-0", "1"`, "not an integer"},
		{`"-1", "0", "1"`, `"-1", "0", "+1"`, "not an integer"},
		{`"-1", "0", "1"`, `"-1", "0", "0x1"`, "not an integer"},
		{`"multiplicity": 2, `, ``, "has a multiplicity"},
		{`"multiplicity": 2, `, `"multiplicity": 2, "degree": 5, `, "not that of q"},
		{`["-1", "-1"]`, `["-1/0", "-1"]`, "denominator"},
		{`["-1", "-1"]`, `["-1e999999999", "-1"]`, "not an integer"},
		{`["-1", "-1"]`, `["-1"]`, "two ends"},
		{`"real": true`, `"real": false`, "imaginary"},
		{`"probable"}`, `"certain"}`, "evidence.complete"},
		{"\n}", "\n}{}", "more text"},
	} {
		_, _, err := Read(t.Context(), strings.NewReader(strings.Replace(text, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("with %s for %s: got %v, want %q", c.new, c.old, err, c.message)
		}
	}
	for length := range len(text) - len("}\n") {
		if _, _, err := Read(t.Context(), strings.NewReader(text[:length])); err == nil {
			t.Errorf("the first %d bytes pass for an answer", length)
		}
	}
}

func TestWritingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := new(Answer).WriteJSON(ctx, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestABareComponentIsReadBack(t *testing.T) {
	text := jsonOf(t, &Answer{
		Variables: []string{"x", "y"}, Characteristic: 2, Dimension: 1, Listed: NoRoots, Evidence: Likely(),
		Components: []Component{{Multiplicity: 2, BareDegree: 30}, {Dimension: 1, BareDegree: 4}},
	})
	answer, _, err := Read(t.Context(), strings.NewReader(text))
	if err != nil || jsonOf(t, answer) != text || !strings.Contains(text, `{"dimension": 1, "degree": 4}`) {
		t.Errorf("%v, in\n%s", err, text)
	}
}
