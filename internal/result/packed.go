package result

import (
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/geores/geores/internal/spool"
)

// A PackedBasis is a Basis over a finite field that can only be written. A term
// takes 8 bytes here, and over 100 in a Polynomial of a dozen variables.
type PackedBasis struct {
	// Basis has all but the polynomials.
	Basis Basis
	// Exponents lists monomials, with one exponent for each variable.
	Exponents   []uint32
	Polynomials []PackedPolynomial
}

// A PackedPolynomial has the number of a monomial, and a residue other than zero,
// for each of its terms.
type PackedPolynomial struct {
	Monomials []int32
	Residues  []uint32
}

// WriteJSON implements [Result].
func (b *PackedBasis) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, b) }

func (b *PackedBasis) kind() Kind { return b.Basis.kind() }

func (b *PackedBasis) describe(c *coder) {
	escaped := make([]string, len(b.Basis.Variables))
	for i, name := range b.Basis.Variables {
		quoted := quote(name)
		escaped[i] = string(quoted[1 : len(quoted)-1])
	}
	s := b.newSpeller(escaped)
	describeBasis(c, &b.Basis, &b.Polynomials, func([]string) format[PackedPolynomial] {
		return func(c *coder, f *PackedPolynomial) {
			c.out.Text(`"`)
			s.write(c.out, *f)
			c.out.Text(`"`)
		}
	})
}

// WriteSystem is that of a Basis.
func (b *PackedBasis) WriteSystem(ctx context.Context, w io.Writer) error {
	return writeSystem(ctx, w, &b.Basis, b.Polynomials, b.newSpeller(b.Basis.Variables).write)
}

// A speller holds the text of each monomial, which is empty for 1.
type speller struct {
	text   []byte
	starts []int
}

func (b *PackedBasis) newSpeller(variables []string) *speller {
	s := &speller{starts: make([]int, 1, 1+len(b.Exponents)/len(variables))}
	for m := range slices.Chunk(b.Exponents, len(variables)) {
		if slices.Max(m) > 0 {
			s.text = appendTerm(s.text, []byte("1"), variables, m)
		}
		s.starts = append(s.starts, len(s.text))
	}
	return s
}

// write spells f as Polynomial.String would.
func (s *speller) write(out *spool.Writer, f PackedPolynomial) {
	out.Append(func(text []byte) []byte {
		for t, number := range f.Monomials {
			if t > 0 {
				text = append(text, '+')
			}
			monomial := s.text[s.starts[number]:s.starts[number+1]]
			if c := f.Residues[t]; c != 1 || len(monomial) == 0 {
				if text = strconv.AppendUint(text, uint64(c), 10); len(monomial) > 0 {
					text = append(text, '*')
				}
			}
			text = append(text, monomial...)
		}
		return text
	})
}
