package msolve

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/spool"
)

func (c Call) groebner(ctx context.Context) (printer, error) {
	options := c.Options
	options.Eliminate = c.Variables[:c.Eliminated]
	if c.keepsEliminated() {
		options.Order = geores.Block
	}
	basis, err := geores.Groebner(ctx, c.System, options)
	if err != nil {
		return nil, err
	}
	if c.Characteristic != 0 { // msolve cuts short only what it lifts to Q
		c.Truncated = 0
	}
	if c.Truncated > 0 {
		basis.Polynomials = basis.Polynomials[:min(c.Truncated, len(basis.Polynomials))]
	}
	return func(out *spool.Writer) {
		if out.Text(c.header(basis)); len(basis.Polynomials) == 0 {
			out.Text("[0]")
			return
		}
		c.writePolynomials(out, basis.Polynomials)
	}, nil
}

func (c Call) writePolynomials(out *spool.Writer, polynomials []geores.Polynomial) {
	separator, spell := ", \n", geores.Polynomial.String
	if c.Characteristic != 0 {
		separator, spell = ",\n", c.spellModular
	}
	writeList(out, polynomials, separator, func(f geores.Polynomial) {
		if c.Basis == leadingMonomials {
			f.Exponents, f.Numerators = leadingExponents(f), []*big.Int{one}
		}
		out.Later(spool.Size(f.Numerators...)+len(f.Exponents), func() []byte { return []byte(cmp.Or(spell(f), "0")) })
	})
}

// keepsEliminated tells that msolve would print the whole basis for the order
// that eliminates. Over Q it prints only that of the elimination ideal.
func (c Call) keepsEliminated() bool { return c.Eliminated > 0 && c.Characteristic != 0 }

func leadingExponents(f geores.Polynomial) []uint32 { return f.Exponents[:len(f.Variables)] }

func (c Call) header(basis *geores.Basis) string {
	title, order := "Reduced Groebner basis data", "graded reverse lexicographical"
	if c.Basis == leadingMonomials {
		title = "Leading ideal data"
	}
	if c.Truncated > 0 {
		title = "Truncated " + strings.ToLower(title[:1]) + title[1:]
	}
	if c.keepsEliminated() && c.Eliminated == 1 {
		order = "eliminating first variable, blocks: " + order
	} else if c.keepsEliminated() {
		order = fmt.Sprintf("eliminating first %d variables, blocks: %s", c.Eliminated, order)
	}
	length := fmt.Sprintf("%d elements sorted by increasing leading monomials", len(basis.Polynomials))
	if len(basis.Polynomials) == 1 {
		length = "1 element"
	}
	return fmt.Sprintf(`#%s
#---
#field characteristic: %d
#variable order:       %s
#monomial order:       %s
#length of basis:      %s
#---
`, title, c.Characteristic, strings.Join(basis.Variables, ", "), order, length)
}

// spellModular writes out every exponent and, but in a list of leading
// monomials, every coefficient.
func (c Call) spellModular(f geores.Polynomial) string {
	var text []byte
	for t, coefficient := range f.Numerators {
		if t > 0 {
			text = append(text, '+')
		}
		text = strconv.AppendInt(text, coefficient.Int64(), 10)
		for i, e := range f.Exponents[t*len(f.Variables):][:len(f.Variables)] {
			if e > 0 {
				text = append(append(append(text, '*'), f.Variables[i]...), '^')
				text = strconv.AppendUint(text, uint64(e), 10)
			}
		}
	}
	if c.Basis == leadingMonomials {
		return strings.TrimPrefix(string(text), "1*")
	}
	return string(text)
}

// isInfinite tells by the leading monomials whether there are infinitely many
// solutions. That needs no slice, which a small field may lack.
func (c Call) isInfinite(ctx context.Context) bool {
	basis, err := geores.Groebner(ctx, c.System, c.Options)
	if err != nil {
		return false
	}
	for i := range basis.Variables {
		isPower := func(f geores.Polynomial) bool {
			others := slices.Delete(slices.Clone(leadingExponents(f)), i, i+1)
			return !slices.ContainsFunc(others, func(e uint32) bool { return e > 0 })
		}
		if !slices.ContainsFunc(basis.Polynomials, isPower) {
			return true
		}
	}
	return false
}
