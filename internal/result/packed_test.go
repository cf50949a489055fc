package result

import (
	"context"
	"io"
	"math/big"
	"strings"
	"testing"
)

func TestPackedBasisIsWrittenLikeAPlainOne(t *testing.T) {
	packed := &PackedBasis{
		Basis:     Basis{Variables: []string{"x", "y<é\u2028"}, Characteristic: 101, Evidence: Likely()},
		Exponents: []uint32{12, 1, 0, 2, 1, 0, 0, 0},
	}
	for _, f := range []PackedPolynomial{{[]int32{3}, []uint32{1}}, {[]int32{1, 2, 3}, []uint32{1, 1, 100}}, {[]int32{0, 1, 3}, []uint32{1, 17, 1}}, {}} {
		plain := packed.Basis
		for _, g := range packed.Polynomials {
			h := Polynomial{Variables: plain.Variables, Denominator: one}
			for i, m := range g.Monomials {
				h.Exponents = append(h.Exponents, packed.Exponents[2*m:][:2]...)
				h.Numerators = append(h.Numerators, big.NewInt(int64(g.Residues[i])))
			}
			plain.Polynomials = append(plain.Polynomials, h)
		}
		for _, writers := range [][2]func(context.Context, io.Writer) error{{packed.WriteJSON, plain.WriteJSON}, {packed.WriteSystem, plain.WriteSystem}} {
			var texts [2]strings.Builder
			for i, write := range writers {
				if err := write(t.Context(), &texts[i]); err != nil {
					t.Fatal(err)
				}
			}
			if got, want := texts[0].String(), texts[1].String(); got != want {
				t.Errorf("got\n%s\nnot\n%s", got, want)
			}
		}
		packed.Polynomials = append(packed.Polynomials, f)
	}
}
