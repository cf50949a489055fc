package algebra

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job/memory"
)

var errFull = errors.New("no room")

// sparsely runs a request with no room for any large matrix.
func sparsely(t *testing.T, kind string, options Options, system string) (*outcome, error) {
	t.Helper()
	return run(memory.WithGuard(t.Context(), func(int64) error { return errFull }), request(kind, options, system))
}

// forAll joins a pattern, with # for the index, for n variables.
func forAll(n int, pattern string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(pattern, "#", fmt.Sprint(i))
	}
	return strings.Join(items, ",")
}

func TestSparseSystemsNeedNoDenseMatrix(t *testing.T) {
	for _, c := range []struct{ system, want string }{
		{"x,y;0;x^200*y, x*y^200", "1/0:2"},
		{"x,y;3;(x-1)^150*y, (x-1)*y^150", "1/0:2"},
		{"x,y;101;x^120*y*(x-1), x*y^120*(y-1)", "0/1:1 1/0:2"},
		{"x,y;0;x^2000, y^3000", "0/6000000:1"},
		{"x,y;2;(x^2+x+1)^50, (y^3+y+1)^50", "0/2500:6"},
		{"x,y;65521;(x+y-1)^40, (y^2-x-1)^40", "0/1600:2"},
		{"x,y;0;x^100000, y-1", "0/100000:1"},
		{"x,y;0;x^100000-1, x^99999-1, y^2-x", "0/1:2"},
		{"x,y;999983;x^2+y^2-41, x*y-20, x^999983-x", "0/1:4"},
		{"x,y;10007;x^2+y^2-41, x*y-20, (x+y)^10007-x-y != 0", ""},
		{forAll(12, "x#") + ";0;" + forAll(12, "x#^3"), "0/531441:1"},
	} {
		r, err := sparsely(t, "solve", Options{"engine": "f4"}, c.system)
		if err != nil {
			t.Fatalf("%s: %v", c.system, err)
		}
		expect(t, c.system, census(r), c.want)
	}
}

func TestSparseBasesNeedNoDenseMatrix(t *testing.T) {
	for _, n := range []int{14, 40} {
		cube := forAll(n, "x#") + ";0;x0*x1," + forAll(n, "x#^2-x#")
		if r, err := sparsely(t, "groebner", Options{"order": "lex"}, cube); err != nil || len(r.Basis) != n+1 {
			t.Errorf("lex in %d variables: %v", n, err)
		}
		if r, err := sparsely(t, "groebner", Options{"eliminate": []string{"x0"}}, cube); err != nil || len(r.Basis) != n-1 {
			t.Errorf("elimination in %d variables: %v", n, err)
		}
		if r, err := sparsely(t, "triangular", Options{}, cube); err != nil || len(r.Sets) != 2 {
			t.Errorf("triangular sets in %d variables: %v", n, err)
		}
	}
}

func TestALargeMatrixIsRefusedBeforeItIsMade(t *testing.T) {
	if _, err := sparsely(t, "solve", Options{"matrices": true}, "x,y;7;x^100, y^200"); !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}
