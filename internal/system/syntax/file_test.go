package syntax_test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/geores/geores/internal/system"
)

// render spells out what was read: the expanded equations, then the inequations.
func render(t *testing.T, s *system.System) string {
	t.Helper()
	var lines []string
	for i, p := range []*system.Program{s.Equations, s.Inequations} {
		sums, err := p.ExpandExact(context.Background())
		if err != nil {
			t.Fatal(err)
		}
		for _, sum := range sums {
			var terms []string
			for _, term := range slices.Backward(sum.Primitive()) {
				word := term.Coefficient.RatString()
				for power := range term.Monomial.Powers {
					word += "*" + strings.TrimSuffix(fmt.Sprintf("%s^%d", s.Variables[power.Atom], power.Exponent), "^1")
				}
				terms = append(terms, word)
			}
			lines = append(lines, strings.Repeat("!", i)+strings.Join(terms, " "))
		}
	}
	return strings.Join(lines, "; ")
}

func TestSpellings(t *testing.T) {
	for text, want := range map[string]string{
		// Arithmetic.
		"-x^2 + 2^3":                          "-1*x^2 8",
		"x - -3 + +1":                         "1*x 4",
		"x*-2 + 1":                            "-2*x 1",
		"x/2/3 + 1":                           "1*x 6",
		"x/2*3 + 1":                           "3*x 2",
		"x^4/2 + 1//3":                        "3*x^4 2",
		"x/(1+2) - (4-2)":                     "1*x -6",
		"x/-2 + 1":                            "-1*x 2",
		"2^-2*x + 10**(-1)":                   "5*x 2",
		"x^(1+1) - x^{3} + x^0":               "-1*x^3 1*x^2 1",
		"x^2.0 + (-1)^99999999999999":         "1*x^2 -1",
		"3*x + 2*x - x + x*x - x^2+1":         "4*x 1",
		"0.1x + .25 + 2. + 007":               "2*x 185",
		"1.5e-3x + 1E+2":                      "3*x 200000",
		"x - 1.5*^-2":                         "200*x -3",
		"x - 25e−1 + 0e99999999999":           "2*x -5",
		"2e + 1":                              "2*e 1",
		"x + 1267650600228229401496703205377": "1*x 1267650600228229401496703205377",
		// Products without a sign.
		"2x^2y + 1":          "2*x^2*y 1",
		"x(x-1) + 2(x+1)":    "1*x^2 1*x 2",
		"(x+1)(x-1)x":        "1*x^3 -1*x",
		"{a (b - 1) == 2 b}": "-2*b 1*a*b -1*a",
		// Statements.
		"x = 1; y == 2, x != y":        "1*x -1; 1*y -2; !-1*y 1*x",
		"x <> 1\nx ≠ 2":                "!1*x -1; !1*x -2",
		"x == 1 && y == 2":             "1*x -1; 1*y -2",
		"x =\n 1\n-y + 2":              "1*x -1; -1*y 2",
		"x - x\n0\nx + 1":              "1*x 1",
		"x - x != 0":                   "!",
		"n := 3\nd := x - 1\nd*x^n":    "1*x^4 -1*x^3",
		"d := x - 1:\nsys := {d, y}:":  "1*x -1; 1*y",
		"F = [x - 1,\n y,\n];":         "1*x -1; 1*y",
		"(x^2 - 2, (y - 1)*x)":         "1*x^2 -2; 1*x*y -1*x",
		"x (* one; *) - 1 # two, y":    "1*x -1",
		"x - 123\\\n456 + \\\r\n 1":    "1*x -123455",
		"x[1, 2] - x[1,2]^2 + m[0][1]": "1*m[0][1] -1*x[1,2]^2 1*x[1,2]",
		`\[Theta]^2 - x_{1}`:           `-1*x_{1} 1*\[Theta]^2`,
		"x1 + x11 + x":                 "1*x 1*x11 1*x1",
		"sin*gamma - 1":                "1*sin*gamma -1",
		// Word processors.
		"x¹⁰ − 2⁻¹":            "2*x^10 -1",
		"½x – 3 ÷ 4":           "2*x -3",
		"𝑥₁ ⋅ x1 \u200b— 1":    "1*𝑥₁^2 -1",
		"e\u0301*é\u00a0× 2-1": "2*é^2 -1",
		// msolve's layout.
		"y,x\n0\nx\n-y":               "1*x -1*y",
		"x y,\n z,\n0,\nx-z,\n\ny,":   "-1*z 1*x; 1*y",
		"x,y,xy,sin\n0\nxy+sin(x)":    "1*xy 1*x*sin",
		"x\n0":                        "",
		"x\n7\n8*x^2 + 14*x + 1/3":    "1*x^2 -2",
		"x\n3\nx^4 + x^(9/3) + 3":     "1*x^4 1*x^3",
		"x\n5\n(x+1)^5 - x^5 - 1, x":  "1*x",
		"x\n5\n(5*x+10)*(x+1)^90 + x": "1*x",
		"x\n2147483647\nx+2147483648": "1*x 1",
		// PHCpack's layout.
		"1 2\n x\n -y;\nTITLE : (\x01 1e99999999999": "-1*y 1*x",
		"3\na-1;b-2;ab-3;":                           "1*a -1; 1*b -2; 1*ab -3",
	} {
		s, err := system.Read("in", []byte(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := render(t, s); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func checkRefusal(t *testing.T, text, want string) {
	t.Helper()
	_, err := system.Options{}.Read("in", []byte(text))
	var refusal *system.Error
	if !errors.As(err, &refusal) || !regexp.MustCompile("^in:"+want).MatchString(err.Error()) || strings.ContainsFunc(err.Error(), unicode.IsControl) {
		t.Errorf("%.60q: got %v, want %s", text, err, want)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                         "1:1: .*no variable",
		"# nothing\n[]":            "1:1: .*no variable",
		"x\n0\nx+t":                "3:3: t is not a declared",
		"a,b\n0\nab+1":             `3:1: .*a\*b`,
		"a,a\n0\na":                "1:3: .*twice",
		"a,b\r\n0\r\na+1\r\n2*b":   "3:4: .*comma",
		"a,b\n0\na+1\n(b-1)":       "3:4: .*comma",
		"a,b\n0\na=1\n-b=1":        "4:3: .*second",
		"a,b\na^2+b,\na-b":         "1:1: .*characteristic",
		"a\n1\na":                  "2:1: .*not a prime",
		"a\n-7\na":                 "2:1: .*not a prime",
		"a\n2147483659\na":         "2:1: .*limit",
		"a\n7\na/14":               "3:3: .*zero",
		"a\n5\na+0.1":              "3:3: .*zero",
		"a\n5\na+5^-1":             "3:4: .*zero",
		"a\n0\n(1,5*a)":            "3:3: .*decimal",
		"2\nx+y\nx-y":              "2:4: .*semicolon",
		"2\nx+y;\nx-y":             "3:4: .*semicolon",
		"3\nx+y;\nx-y;\nTITLE : t": "1:1: .*count",
		"2\na+b;ab;":               `2:5: .*a\*b`,
		"x+1,000":                  "1:4: .*decimal",
		"x+1 000":                  "1:5: two numbers",
		"x+1.000.000":              "1:8: two numbers",
		"x+1_000":                  "1:4: .*underscore",
		"x+1½":                     "1:4: two numbers",
		"x 2":                      "1:3: .*operator",
		"x-1.5D-3":                 "1:6: .*exponent",
		"x-1.0d0":                  "1:6: .*exponent",
		"e+2e-3":                   "1:3: ambiguous",
		"e1+2e1":                   "1:4: ambiguous",
		"1/2 (x+1)":                "1:5: .*ambiguous",
		"x^2^3":                    "1:4: .*ambiguous",
		"2^x":                      "1:3: .*exponent",
		"xⁿ":                       "1:2: .*character",
		"x/(2-2)":                  "1:3: .*zero",
		"0^-1+x":                   "1:2: .*zero",
		"f(x)+x":                   "1:1: f.*function",
		"cos x + cos":              "1:1: cos.*function",
		"x = y = 1":                "1:7: .*second",
		"x + \n":                   "1:3: .*missing",
		"x\n* y":                   "2:1: .*start",
		"(x\ny)":                   "1:3: .*missing",
		"x)":                       "1:2: .*closes no",
		"[x, y":                    "1:1: .*never closed",
		"[x, y}":                   "1:6: .*match",
		"{x - y}, {x, y}":          "1:10: .*follows the list",
		"[x^2 + y\n - 1,\n x - y]": "2:2: ambiguous",
		"Two circles\nx - y":       "1:1: .*title",
		"Circle\nx,y\n0\nx-y":      "1:1: .*title",
		"x - 1 and y - 2":          "1:7: .*word",
		"d + 1\nd := x":            "2:1: .*already",
		"d := d + x":               "1:1: .*already",
		"θ + \x1b[31m":             `1:5: .*\\x1b`,
		"x\xc3\x82\xc2\xb2 - 1":    "1:1: .*encoding",
	} {
		checkRefusal(t, text, want)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"x,y\n0\nx-1,2*y": "in:3:4: this comma",
		"x + 2*I":         "in:1:7: I is read as a variable",
		"x - 2j":          "in:1:6: j is read as a variable",
		"f := x - 1":      "in:1:1: the part f",
		"x^2\n+ y":        "in:2:1: this line is a new equation",
		"1\nx-1;\ny-1;":   "in:3:1: this is ignored",
		"e - 1.5e-3":      "in:1:5: read as a number",
		"x\xfd - 1":       "in:1:1: the file is not UTF-8",
		"x - 1\nCircle":   `in:2:1: "Circle" is read as an equation`,
	} {
		s, err := system.Read("in", []byte(text))
		if err != nil || len(s.Warnings) != 1 || !strings.HasPrefix(s.Warnings[0], want) {
			t.Errorf("%q: got %v, %v, want %s", text, s, err, want)
		}
	}
}

func nested(depth int) string {
	return strings.Repeat("(1+x*", depth) + "x" + strings.Repeat(")", depth)
}

func names(n int, separator string) string {
	list := make([]string, n)
	for i := range list {
		list[i] = fmt.Sprint("v", i)
	}
	return strings.Join(list, separator)
}

func TestLimits(t *testing.T) {
	for _, text := range []string{
		nested(10_000), names(2000, "+"), names(2000, ",") + "\n0\nv1", "x^1000000", "(x^1000+1)^1000",
		strings.Repeat("-", 1_000_000) + "x", "x - 1^1e30",
	} {
		if _, err := system.Read("in", []byte(text)); err != nil {
			t.Errorf("%.40q: %v", text, err)
		}
	}
	for _, text := range []string{
		strings.Repeat(" ", system.MaxBytes+1), nested(10_001), names(2001, "+"), names(2001, ",") + "\n0\nv1",
		"x^1000001", "x^1000000*y", "(x^1000+1)^1001", "x^(10^7)", "d := x^1000\ne := d^1000\ne*e", "x⁹⁹⁹⁹⁹⁹⁹",
		"x-" + strings.Repeat("7", 10_000_001), "x-1e10000000", "x-1e-10000000", "x-(9^99999)^99999", "x-2^(2^40)",
		"x-9^9999999*9^9999999", "c := 2^9999999\nx" + strings.Repeat("+c", 1000),
	} {
		checkRefusal(t, text, `\d+:\d+: .*limit`)
	}
}

func TestSavingChangesNothing(t *testing.T) {
	encodings := []encoding.Encoding{
		utf.UTF8, utf.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		utf.UTF16(utf.LittleEndian, utf.UseBOM), utf.UTF16(utf.BigEndian, utf.UseBOM),
		utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), utf.UTF16(utf.BigEndian, utf.IgnoreBOM),
	}
	clean, err := system.Read("in", []byte("a^3-2*b,(a+b)^5-1"))
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"# é\na, b\n0\na³ – 2·b,\n(a + b)^5 - 1\n",
		"2\n a**3 - 2*b;\n (a + b)**5\n - 1;\nTITLE : é\n",
		"a³ = 2×b\n(a + b)^5 - 1\n",
	} {
		for _, lineEnd := range []string{"\n", "\r", "\r\n", "\r\r\n", " \n\t\n", "\v"} {
			for _, space := range []string{"", "\t ", "\u00a0"} {
				for _, e := range encodings {
					saved, _ := e.NewEncoder().String(strings.NewReplacer("\n", lineEnd, " ", space).Replace(text))
					if s, err := system.Read("in", []byte(saved)); err != nil || s.Digest() != clean.Digest() {
						t.Errorf("%q is read differently: %v", saved, err)
					}
				}
			}
		}
	}
}
