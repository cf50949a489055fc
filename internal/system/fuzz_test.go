package system

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// FuzzRead checks that any text gives a well-formed system, which other line
// ends leave the same, or a refusal that is safe to print.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"x,y\n7\n(x+1)^3-y/2,\nx*y != 1", "2\n x**2 - 1.5E-1;\n x*y;\nTITLE : t", "d := x[1] - 1//3\n{d^2 == 2 y, d(y-1)}",
		"θ² − ½·φ₁ = 0 # c", "\xff\xfex\x00-\x001\x00", "x\xb2 \x96 1", `(\[Mu]^{2} (* c *), 1.5*^2 x_{1})`, "F = [x-1\\\n2, y];",
		"f = 1/x - sqrt(y)\nsolve([f, Eq(cos(a), 0x1), 0 < y], [x, a])", "ring r = 7,(x(1..2),y),dp; ideal i = y2, x(1);",
	} {
		f.Add([]byte(seed))
	}
	longExponent := regexp.MustCompile(`[eE^*][-+(]*\d{5}`) // legal, but slow
	f.Fuzz(func(t *testing.T, text []byte) {
		if longExponent.Match(text) {
			t.Skip()
		}
		s, err := (Options{}).Read("in", text)
		if err != nil {
			var refusal *Error
			if !errors.As(err, &refusal) || refusal.Line < 1 || refusal.Column < 1 {
				t.Fatal(err)
			}
			checkPrintable(t, err.Error())
			return
		}
		checkPrintable(t, strings.Join(s.Warnings, "")+strings.Join(s.Variables, ""))
		checkForm(t, s.Equations)
		checkForm(t, s.Inequations)
		checkForm(t, s.Conditions)
		for i, bound := range s.Equations.Bounds() {
			if s.Degrees[i] > bound.Degree {
				t.Fatalf("degree %d exceeds %d", s.Degrees[i], bound.Degree)
			}
		}
		if utf8.Valid(text) && !strings.ContainsAny(string(text), "\r\x00") {
			if other, err := (Options{}).Read("in", []byte(strings.ReplaceAll(string(text), "\n", "\r\n"))); err != nil || other.Digest() != s.Digest() {
				t.Fatalf("other line ends change the system: %v", err)
			}
		}
	})
}

func checkPrintable(t *testing.T, message string) {
	if !utf8.ValidString(message) || strings.ContainsFunc(message, unicode.IsControl) || strings.Contains(message, "%!") {
		t.Fatalf("%q is not fit to print", message)
	}
}
