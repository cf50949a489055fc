package solver

import (
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
)

// A family is a list of polynomials that is canonical modulo a prime: a reduced
// basis, a triangular set, the columns of matrices, a local algebra. Every
// result but the components is made of families.
type family struct {
	// label holds what else the images must agree on, for the code that assembles them.
	label     []int
	variables int
	// The rows have their terms in decreasing order, and may hold zeros.
	monomials []mpoly.Monomial
	rows      []f4.Row
	// leads, unless nil, holds a monomial to put in front of each row.
	leads []mpoly.Monomial
}

func familyOfPolys(variables int, polys []mpoly.Poly) family {
	y := family{variables: variables, rows: make([]f4.Row, len(polys))}
	numbers := map[string]uint32{}
	for i, g := range polys {
		y.rows[i] = f4.Row{Terms: make([]uint32, g.Len()), Coefficients: g.Coefficients}
		next := uint32(0)
		for t := range g.Len() {
			// Members of a family share long runs of monomials.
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

func familyOfBasis(ideal *f4.Ideal) family {
	return family{variables: ideal.Ring.Variables, monomials: ideal.Tails.Monomials, rows: ideal.Tails.Rows, leads: ideal.Leads}
}

// A familyLayout holds the monomials of a family. Its section has one group
// for each polynomial that is not zero.
type familyLayout struct {
	label     []int
	variables int
	// exponents lists each monomial once, and supports refers to them by number.
	exponents []uint32
	supports  [][]int32
}

// layout numbers the monomials that have a coefficient, in order of appearance.
func (y family) layout() familyLayout {
	l := familyLayout{label: y.label, variables: y.variables, supports: make([][]int32, len(y.rows))}
	count := int32(0)
	add := func(m mpoly.Monomial) int32 {
		l.exponents = append(l.exponents, m...)
		count++
		return count - 1
	}
	numbers := slices.Repeat([]int32{-1}, len(y.monomials))
	for i, row := range y.rows {
		if y.leads != nil {
			l.supports[i] = []int32{add(y.leads[i])}
		}
		for t, m := range row.Terms {
			if row.Coefficients[t] == 0 {
				continue
			}
			if numbers[m] < 0 {
				numbers[m] = add(y.monomials[m])
			}
			l.supports[i] = append(l.supports[i], numbers[m])
		}
	}
	return l
}

func (l familyLayout) monomial(number int32) mpoly.Monomial {
	return l.exponents[int(number)*l.variables:][:l.variables]
}

func (l familyLayout) section() (section modular.Section) {
	for _, support := range l.supports {
		if len(support) > 0 {
			section.Groups = append(section.Groups, len(support))
		}
	}
	return section
}

// coefficients returns those of a family, of which some may vanish at its prime.
// It reports false if the family does not have this layout.
func (l familyLayout) coefficients(y family) ([]uint32, bool) {
	if !slices.Equal(y.label, l.label) || y.variables != l.variables || len(y.rows) != len(l.supports) {
		return nil, false
	}
	known := make(map[string]int32, len(l.exponents)/l.variables)
	for number := range int32(len(l.exponents) / l.variables) {
		known[l.monomial(number).Key()] = number + 1
	}
	numbers := make([]int32, len(y.monomials))
	for m, monomial := range y.monomials {
		numbers[m] = known[monomial.Key()] - 1
	}
	coefficients := make([]uint32, l.section().Len())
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

// polynomials joins the monomials to groups that are in lowest terms.
func (l familyLayout) polynomials(variables []string, groups []modular.Fractions) []Polynomial {
	polys := make([]Polynomial, len(l.supports))
	for i, support := range l.supports {
		polys[i] = Polynomial{Variables: variables, Denominator: one}
		if len(support) == 0 {
			continue
		}
		polys[i].Numerators, polys[i].Denominator, groups = groups[0].Numerators, groups[0].Denominator, groups[1:]
		polys[i].Exponents = make([]uint32, 0, len(support)*l.variables)
		for _, number := range support {
			polys[i].Exponents = append(polys[i].Exponents, l.monomial(number)...)
		}
	}
	return polys
}

// primitive clears the denominators of monic polynomials.
func primitive(polys []Polynomial) []Polynomial {
	for i := range polys {
		polys[i].Denominator = one
	}
	return polys
}

func (l *familyLayout) code(c *codec) {
	list(c, &l.label, number)
	number(c, &l.variables)
	list(c, &l.exponents, number)
	if l.variables < 1 {
		c.fail()
		return
	}
	monomials := len(l.exponents) / l.variables
	list(c, &l.supports, func(c *codec, support *[]int32) { codeRuns(c, support, monomials) })
}

// codeRuns codes distinct numbers below limit by their runs of consecutive ones.
func codeRuns(c *codec, numbers *[]int32, limit int) {
	var runs [][2]int32
	for i, k := range *numbers {
		if i == 0 || k != (*numbers)[i-1]+1 {
			runs = append(runs, [2]int32{k, k})
		}
		runs[len(runs)-1][1]++
	}
	list(c, &runs, func(c *codec, run *[2]int32) {
		number(c, &run[0])
		number(c, &run[1])
	})
	if !c.reading {
		return
	}
	for _, run := range runs {
		if run[0] < 0 || int(run[1]) > limit || len(*numbers) > limit {
			c.fail()
			return
		}
		for k := run[0]; k < run[1]; k++ {
			*numbers = append(*numbers, k)
		}
	}
}
