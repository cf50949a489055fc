package canonical

import (
	"fmt"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/internal/arith/mpoly"
)

// inX returns a list of one polynomial in one variable, from its terms as coefficient and degree.
func inX(terms ...uint32) Polys {
	var f mpoly.Poly
	for term := range slices.Chunk(terms, 2) {
		f.Append(term[0], term[1:])
	}
	return New(1, []mpoly.Poly{f})
}

func TestAnImageMayLackTermsButHaveNoOthers(t *testing.T) {
	var support Support
	surveyed := inX(1, 3, 5, 1, 7, 0).Support()
	if err := codec.Decode(codec.Encode(surveyed.Code), support.Code); err != nil {
		t.Fatal(err)
	}
	if _, fits := support.Coefficients(inX(1, 3, 4, 2)); fits {
		t.Error("a term outside the support is dropped")
	}
	residues, fits := support.Coefficients(inX(1, 3, 2, 0))
	if !fits || !slices.Equal(residues, []uint32{1, 0, 2}) {
		t.Errorf("got %v, %v", residues, fits)
	}
	if got := fmt.Sprint(support.Polynomials([]string{"x"}, support.Section().Fractions([]uint32{1, 5, 7}))); got != "[x^3+5*x+7]" {
		t.Error(got)
	}
}
