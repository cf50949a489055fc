// Package canonical turns lists of polynomials modulo primes into sections of an
// image, and reconstructed sections back into polynomials.
package canonical

import (
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// Polys is a list of polynomials that is canonical modulo a prime: a reduced
// basis, a triangular set, the columns of matrices, a local algebra.
type Polys struct {
	// Label holds what else the images must agree on, for the code that assembles them.
	Label     []int
	variables int
	// The rows have their terms in decreasing order, and may hold zeros.
	monomials []mpoly.Monomial
	rows      []f4.Row
	// leads, unless nil, holds a monomial to put in front of each row.
	leads []mpoly.Monomial
}

var one = big.NewInt(1)

// New returns the list of some polynomials in so many variables.
func New(variables int, polys []mpoly.Poly) Polys {
	y := Polys{variables: variables, rows: make([]f4.Row, len(polys))}
	numbers := map[string]uint32{}
	for i, g := range polys {
		y.rows[i] = f4.Row{Terms: make([]uint32, g.Len()), Coefficients: g.Coefficients}
		next := uint32(0)
		for t := range g.Len() {
			// Members of a list share long runs of monomials.
			if m := g.Monomial(t); int(next) == len(y.monomials) || !slices.Equal(y.monomials[next], m) {
				var known bool
				if next, known = numbers[m.Key()]; !known {
					next, y.monomials = uint32(len(y.monomials)), append(y.monomials, m)
					numbers[m.Key()] = next
				}
			}
			y.rows[i].Terms[t] = next
			next++
		}
	}
	return y
}

// OfRows returns the list of rows, whose terms are numbers of monomials.
func OfRows(variables int, monomials []mpoly.Monomial, rows []f4.Row) Polys {
	return Polys{variables: variables, monomials: monomials, rows: rows}
}

// OfBasis returns the list of a reduced basis.
func OfBasis(ideal *f4.Ideal) Polys {
	return Polys{variables: ideal.Ring.Variables, monomials: ideal.Tails.Monomials, rows: ideal.Tails.Rows, leads: ideal.Leads}
}

// A Support holds the monomials of a list. Its section has one group
// for each polynomial that is not zero.
type Support struct {
	Label     []int
	Variables int
	// exponents lists each monomial once, and supports refers to them by number.
	exponents []uint32
	supports  [][]int32
}

// Support numbers the monomials that have a coefficient, in order of appearance.
func (y Polys) Support() Support {
	l := Support{Label: y.Label, Variables: y.variables, supports: make([][]int32, len(y.rows))}
	count := int32(0)
	add := func(m mpoly.Monomial) int32 {
		l.exponents = append(l.exponents, m...)
		count++
		return count - 1
	}
	numbers := slices.Repeat([]int32{-1}, len(y.monomials))
	for i, row := range y.rows {
		support := make([]int32, 0, 1+countNonzero(row.Coefficients))
		if y.leads != nil {
			support = append(support, add(y.leads[i]))
		}
		for t, m := range row.Terms {
			if row.Coefficients[t] == 0 {
				continue
			}
			if numbers[m] < 0 {
				numbers[m] = add(y.monomials[m])
			}
			support = append(support, numbers[m])
		}
		l.supports[i] = support
	}
	return l
}

func countNonzero(residues []uint32) (count int) {
	for _, c := range residues {
		count += int(min(c, 1))
	}
	return count
}

func (l Support) monomial(number int32) mpoly.Monomial {
	return l.exponents[int(number)*l.Variables:][:l.Variables]
}

// Section returns the lengths of the groups.
func (l Support) Section() (section modular.Section) {
	for _, support := range l.supports {
		if len(support) > 0 {
			section.Groups = append(section.Groups, len(support))
		}
	}
	return section
}

// Coefficients returns those of a list, of which some may vanish at its prime.
// It reports false if the list does not have this support.
func (l Support) Coefficients(y Polys) ([]uint32, bool) {
	if !slices.Equal(y.Label, l.Label) || y.variables != l.Variables || len(y.rows) != len(l.supports) {
		return nil, false
	}
	known := make(map[string]int32, len(l.exponents)/l.Variables)
	for number := range int32(len(l.exponents) / l.Variables) {
		known[l.monomial(number).Key()] = number + 1
	}
	numbers := make([]int32, len(y.monomials))
	for m, monomial := range y.monomials {
		numbers[m] = known[monomial.Key()] - 1
	}
	coefficients := make([]uint32, l.Section().Len())
	rest := coefficients
	for i, support := range l.supports {
		at := 0
		if y.leads != nil {
			if len(support) == 0 || !slices.Equal(l.monomial(support[0]), y.leads[i]) {
				return nil, false
			}
			rest[0], at = 1, 1
		}
		if !scatter(rest[at:], support[at:], y.rows[i], numbers) {
			return nil, false
		}
		rest = rest[len(support):]
	}
	return coefficients, true
}

// scatter spreads a row over a support, and reports whether that has all its terms.
func scatter(dst []uint32, support []int32, row f4.Row, numbers []int32) bool {
	at := 0
	for t, c := range row.Coefficients {
		if c == 0 {
			continue
		}
		for at < len(support) && support[at] != numbers[row.Terms[t]] {
			at++
		}
		if at == len(support) {
			return false
		}
		dst[at] = c
		at++
	}
	return true
}

// Polynomials joins the monomials to groups that are in lowest terms.
func (l Support) Polynomials(variables []string, groups []modular.Fractions) []result.Polynomial {
	polys := make([]result.Polynomial, len(l.supports))
	for i, support := range l.supports {
		polys[i] = result.Polynomial{Variables: variables, Denominator: one}
		if len(support) == 0 {
			continue
		}
		polys[i].Numerators, polys[i].Denominator, groups = groups[0].Numerators, groups[0].Denominator, groups[1:]
		polys[i].Exponents = make([]uint32, 0, len(support)*l.Variables)
		for _, number := range support {
			polys[i].Exponents = append(polys[i].Exponents, l.monomial(number)...)
		}
	}
	return polys
}

// Pack joins the monomials to residues, none of which is zero, and shares both.
func (l Support) Pack(b *result.PackedBasis, residues []uint32) {
	b.Exponents, b.Polynomials = l.exponents, make([]result.PackedPolynomial, len(l.supports))
	for i, support := range l.supports {
		b.Polynomials[i], residues = result.PackedPolynomial{Monomials: support, Residues: residues[:len(support)]}, residues[len(support):]
	}
}

// Primitive clears the denominators of monic polynomials.
func Primitive(polys []result.Polynomial) []result.Polynomial {
	polys = slices.Clone(polys)
	for i := range polys {
		polys[i].Denominator = one
	}
	return polys
}

// Code gives the support its bytes.
func (l *Support) Code(c *codec.Codec) {
	codec.List(c, &l.Label, codec.Number)
	codec.Number(c, &l.Variables)
	codec.List(c, &l.exponents, codec.Number)
	if l.Variables < 1 {
		c.Fail()
		return
	}
	monomials := len(l.exponents) / l.Variables
	codec.List(c, &l.supports, func(c *codec.Codec, support *[]int32) { codec.Runs(c, support, monomials) })
}
