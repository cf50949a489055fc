package geores

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// Small values make many rows special: roots merge, escape, or fill a curve.
func TestEachRowGetsTheAnswerOfALoneSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	for _, text := range []string{
		"x^2*A + y^2 - B, x*y*B + A*x - C",
		"x*y - A, y*(x - B) - C*x",
		"(x - 1)*(A*x + B) + C*y, y*(y*C - x + B) + A - 1",
		"x^2 - A, y^2 - B, (x - C)*(x^2 - A)",
		"x/(y - A) - B, x^2 + y^2*C - 1",
		"x,y,A,B,C\n7\nx^2 + A*y^2 - B, C*x*y - 1",
	} {
		table, lone := "A,B,C\n", []string{}
		for range 150 {
			a, b, c := rng.IntN(4)-1, rng.IntN(4)-1, rng.IntN(3)-1
			table += fmt.Sprintf("%d,%d,%d\n", a, b, c)
			lone = append(lone, strings.NewReplacer(",A,B,C", "", "A", fmt.Sprintf("(%d)", a), "B", fmt.Sprintf("(%d)", b), "C", fmt.Sprintf("(%d)", c)).Replace(text))
		}
		options := Options{Variables: []string{"x", "y"}}
		sweep, err := Each(t.Context(), System{Text: []byte(text)}, table, options)
		if err != nil {
			t.Fatal(err)
		}
		rows := slices.Collect(sweep.Rows())
		if len(rows) != len(lone) || sweep.Count != len(lone) {
			t.Fatalf("%s: %d rows of %d", text, len(rows), sweep.Count)
		}
		for i, row := range rows {
			want, err := Solve(t.Context(), System{Text: []byte(lone[i])}, options)
			if err != nil || row.Err != nil || row.Number != i+1 || jsonOf(t, row.Answer) != jsonOf(t, want) {
				t.Fatalf("%s: row %d is %+v, but alone it gives %+v, %v", lone[i], i+1, row, want, err)
			}
		}
	}
}

func TestARowThatFailsSpoilsNoOther(t *testing.T) {
	system, table := System{Text: []byte("x^2 = a, y = x/a")}, "a\n4\nfour\n0\n9\n"
	var seen []string
	streamed, err := Each(t.Context(), system, table, Options{Row: func(r Row) error {
		seen = append(seen, fmt.Sprint(r.Number, r.Err != nil))
		return nil
	}})
	if err != nil || len(slices.Collect(streamed.Rows())) > 0 || seen[0] != "1 false" || seen[1] != "2 true" || seen[3] != "4 false" {
		t.Fatalf("saw %q, %v", seen, err)
	}
	kept, err := Each(t.Context(), system, table, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if read, err := ReadResult(t.Context(), strings.NewReader(jsonOf(t, kept))); err != nil || jsonOf(t, read) != jsonOf(t, kept) {
		t.Errorf("%v for\n%s", err, jsonOf(t, kept))
	}
	stop := errors.New("enough")
	if _, err := Each(t.Context(), system, table, Options{Row: func(Row) error { return stop }}); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

func TestValuesAreNumbers(t *testing.T) {
	system := System{Name: "line", Text: []byte("x = a")}
	for want, value := range map[string]any{"1/10": 0.1, "-3": -3, "2/3": big.NewRat(2, 3), "1/4": "0.25", "1000000000000000000000": 1e21} {
		answer, err := Solve(t.Context(), system, Options{Values: map[string]any{"a": value}})
		if err != nil || answer.Roots[0].Box[0].Re.Low.RatString() != want {
			t.Errorf("%v gives %+v, %v", value, answer, err)
		}
	}
	for _, values := range []map[string]any{{"a": math.NaN()}, {"a": math.Inf(1)}, {"a": nil}, {"a": "x"}, {"a": 2i}, {"a": 1, "b": 1}} {
		if _, err := Solve(t.Context(), system, Options{Values: values}); !errors.Is(err, ErrInput) {
			t.Errorf("%v: got %v", values, err)
		}
	}
	_, err := Solve(t.Context(), System{Name: "typo", Text: []byte("x = 1\ny = = 2")}, Options{})
	if placed, ok := errors.AsType[*SyntaxError](err); !ok || placed.File != "typo" || placed.Line != 2 || placed.Column != 3 {
		t.Errorf("got %#v", err)
	}
}

func BenchmarkRowsOfThreeQuadrics(b *testing.B) {
	system := System{Text: []byte("x^2+2*y^2-3*z^2+a*x*y+5*z-b, 3*x^2-y^2+c*z^2+4*y*z-x-2, x^2+y^2+2*z^2-6*x*z+y-11")}
	rng, table := rand.New(rand.NewPCG(1, 1)), []byte("a,b,c\n")
	for range b.N {
		table = fmt.Appendf(table, "%.2f,%.2f,%.2f\n", 9*rng.Float64(), 9*rng.Float64(), 9*rng.Float64())
	}
	b.ResetTimer()
	if _, err := Each(b.Context(), system, string(table), Options{Threads: 1}); err != nil {
		b.Fatal(err)
	}
}
