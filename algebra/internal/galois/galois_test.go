package galois

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/transitive"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

func parse(coefficients string) (f zpoly.Poly) {
	for word := range strings.FieldsSeq(coefficients) {
		c, _ := new(big.Int).SetString(word, 10)
		f = append(f, c)
	}
	return f
}

func groupOf(t *testing.T, f zpoly.Poly) result.Group {
	t.Helper()
	g, err := Of(t.Context(), f, false)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestRecordedGroups(t *testing.T) {
	text, err := os.ReadFile("testdata/groups.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if label, coefficients, _ := strings.Cut(line, " "); label != "#" {
			// Only the step from S11 to 11T4, of index 362,880, is too dear to prove unasked.
			if g := groupOf(t, parse(coefficients)); g.Label != label || g.Grade != grade(label != "11T4" && label != "11T2") {
				t.Errorf("%s: got %s, %s", strings.TrimSpace(line), g.Label, g.Grade)
			}
		}
	}
}

// exponential returns n! times the series of exp up to degree n. Its group is
// alternating if 4 divides n, and else symmetric (Schur).
func exponential(n int64) (f zpoly.Poly) {
	for k := range n + 1 {
		f = append(f, new(big.Int).MulRange(k+1, n))
	}
	return f
}

func TestLargeGroups(t *testing.T) {
	for n, label := range map[int64]string{12: "12T300", 13: "13T9", 16: "16T1953", 40: "", 41: ""} {
		order := new(big.Int).MulRange(2, n)
		if n%4 == 0 {
			order.Rsh(order, 1)
		}
		if g := groupOf(t, exponential(n)); g.Label != label || g.Order.Cmp(order) != 0 || g.Solvable || g.Grade != result.Proved {
			t.Errorf("degree %d: %+v", n, g)
		}
	}
}

func TestHugeDiscriminantIsProbable(t *testing.T) {
	f, power := exponential(12), big.NewInt(1)
	for _, c := range f {
		c.Mul(c, power)
		power.Lsh(power, 1000)
	}
	for _, certify := range []bool{false, true} {
		if g, err := Of(t.Context(), f, certify); err != nil || g.Label != "12T300" || g.Grade != grade(certify) {
			t.Errorf("certify %v: %+v, %v", certify, g, err)
		}
	}
}

func TestUndetermined(t *testing.T) {
	g := groupOf(t, parse(strings.Repeat("1 ", 13))) // the 13th roots of unity: cyclic of order 12
	const want = "[[12] [6 6] [4 4 4] [3 3 3 3] [2 2 2 2 2 2] [1 1 1 1 1 1 1 1 1 1 1 1]]"
	if got := fmt.Sprint(g.CycleTypes); g.Order != nil || got != want {
		t.Errorf("order %v, types %s", g.Order, got)
	}
}

// Without cycle types, nothing but the descent stands between a polynomial and a wrong group.
func TestNearlyIntegralValues(t *testing.T) {
	f := parse("-2 0 0 0 0 1")
	f[0].Lsh(f[0], 5*2000)
	f[1].SetInt64(1) // relatively, this moves the roots by 2^-8000
	d := descent{roots: rootsOf(f), rng: rand.New(rand.NewPCG(1, 1))}
	if g, err := d.from(t.Context(), transitive.Get(5, 5)); err != nil || g.Order() != 120 {
		t.Errorf("got 5T%d, %v", g.Number, err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Of(ctx, parse("12 -5 0 0 0 1"), false); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
