package msolve

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/geores/geores"
)

func solve(t *testing.T, text string) *geores.Answer {
	t.Helper()
	options := geores.Options{Roots: geores.NoRoots, Form: []*big.Int{big.NewInt(1), big.NewInt(7)}}
	answer, err := geores.Solve(t.Context(), geores.System{Text: []byte(text)}, options)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

// The same points with no multiplicities come as one component, which needs no joining.
func TestJoinedComponentsEqualTheRadical(t *testing.T) {
	for _, characteristic := range []int{0, 65521} {
		var texts [2]string
		for i, powers := range [][]any{{characteristic, 2, 3}, {characteristic, 1, 1}} {
			answer := solve(t, fmt.Sprintf("x,y\n%d\n(3*x^2-2)^%d*(5*x-1)^%d*(x^3+x+4),\n11*y-x^2-1\n", powers...))
			p, err := parametrize(t.Context(), answer)
			if err != nil {
				t.Fatal(err)
			}
			texts[i] = fmt.Sprint(p.variables, p.form, p.q, p.denominator, p.numerators, p.divisors)
		}
		if texts[0] != texts[1] {
			t.Errorf("joined: %s\nradical: %s", texts[0], texts[1])
		}
	}
}

func TestRationalPointsGetDisjointDyadicBoxes(t *testing.T) {
	answer := &geores.Answer{Precision: 4}
	for _, text := range []string{"-1/3", "1/3", "1000001/3000000", "1/3000000"} {
		x, _ := new(big.Rat).SetString(text)
		answer.Roots = append(answer.Roots, geores.Root{Box: []geores.Enclosure{{Re: geores.Interval{Low: x, High: x}}}})
	}
	boxes := dyadicBoxes(answer)
	for i, b := range boxes {
		if x := b[0]; !isDyadic(x.Low) || !isDyadic(x.High) || x.Low.Sign() != x.High.Sign() || !b.meets(box{answer.Roots[i].Box[0].Re}) {
			t.Errorf("root %d has the box %v", i, b)
		}
		for _, other := range boxes[:i] {
			if b.meets(other) {
				t.Errorf("%v meets %v", b, other)
			}
		}
	}
}

func TestPrecisionIsAbsolute(t *testing.T) {
	call := Call{System: geores.System{Text: []byte("x^2 = 2^201")}, Variables: []string{"x"}, Precision: 10}
	answer, err := call.answer(t.Context())
	if err != nil || len(answer.Roots) != 2 {
		t.Fatalf("got %v and %v", answer, err)
	}
	x := answer.Roots[1].Box[0].Re
	if width := new(big.Rat).Sub(x.High, x.Low); width.Cmp(big.NewRat(1, 1<<10)) > 0 {
		t.Errorf("the box is %v wide", width)
	}
}
