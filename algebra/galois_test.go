package algebra

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// reread runs a request, and returns the result as its JSON reads, which must spell the same again.
func reread[T result.Result](t *testing.T, kind, text string, options Options) (read T, err error) {
	t.Helper()
	r, err := Run(t.Context(), Request{Kind: kind, Inputs: []Input{{Name: "test", Text: []byte(text)}}, Options: options})
	if err != nil {
		return read, err
	}
	var first, second bytes.Buffer
	if err = r.WriteJSON(t.Context(), &first); err == nil {
		r, _, err = result.Read(t.Context(), bytes.NewReader(first.Bytes()))
	}
	if err != nil || r.WriteJSON(t.Context(), &second) != nil || first.String() != second.String() {
		t.Fatalf("%s is read back as %s, %v", &first, &second, err)
	}
	return r.(T), nil
}

func TestGaloisGroups(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + y^2 = 5, x*y = 1":           "4T2:4",
		"(x^3 - 2)^2*(x - 1)*(x^2 + 1)":    "1T1:1 2T1:2 3T2:6",
		"x^13 - 1":                         "1T1:1 :<nil>",
		"x = 1, x = 2":                     "",
		"x\n7\n(x^3 - 2)*(x^2 + 1)^2*x":    "1T1:1 2T1:2 3T1:3",
		"x,y\n2\nx^2 + x + 1, y^3 + y + 1": "6T1:6",
	} {
		g, err := reread[*result.Groups](t, "galois", text, nil)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		var got []string
		for _, group := range g.Groups {
			got = append(got, fmt.Sprintf("%s:%v", group.Label, group.Order))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, not %q", text, got, want)
		}
	}
}

func TestGaloisEvidence(t *testing.T) {
	for text, want := range map[string]result.Grade{"x^7 - 2": result.Proved, "x^11 - 2": result.Probable, "x^2 = 2, y^2 = 3": result.Proved} {
		if g, err := reread[*result.Groups](t, "galois", text, nil); err != nil || g.Evidence.Genuine != want {
			t.Errorf("%s: %+v, %v", text, g, err)
		}
	}
}

func TestResolvents(t *testing.T) {
	for _, c := range [][3]string{
		{"x^4 - 5x^2 + 1", "r1*r2 + r3*r4", "&{[-20 -4 5 1] [[-2 1] [2 1] [5 1]]}"},
		{"x^4 + 4", "r1*r2 + r3*r4", "&{[0 -16 0 1] [[-4 1] [0 1] [4 1]]}"},
		{"2x^2 - 3", "-r1/3", "&{[-1 0 6] [[-1 0 6]]}"},
		{"x^2 - 2", "-2*(r1 + 1)^2", "&{[4 12 1] [[4 12 1]]}"},
		{"x\n5\nx^2 - 2", "r1 + 6*r2 + 1", "&{[4 1] [[4 1]]}"},
	} {
		g, err := reread[*result.Groups](t, "galois", c[0], Options{"resolvent": c[1]})
		if err != nil || fmt.Sprint(g.Resolvent) != c[2] {
			t.Errorf("%q: got %+v, %v", c, g, err)
		}
	}
}

func TestGaloisRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"x*y = 1", "r1", "dimension 1"},
		{"x^3 - 2", "r1 + r4", "r4"},
		{"x^3 - 2", "r1 - r1", "constant"},
		{"x^3 - 2", "x", "x"},
		{"x,y\n2\nx^2 + x, y^2 + y", "r1", "separates"},
	} {
		_, err := reread[*result.Groups](t, "galois", c[0], Options{"resolvent": c[1]})
		if !errors.As(err, new(*job.InputError)) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v", c, err)
		}
	}
}
