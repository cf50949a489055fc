package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

// shortTerms is the number of terms in a text that may still fit a screen.
const shortTerms = screenWidth * screenHeight / 10

func writeParametric(w io.Writer, p *result.Parametric, l length) {
	generic, total := "For generic values of "+words.List(p.Parameters), 0
	for _, c := range p.Components {
		total += c.Degree()
	}
	switch {
	case p.Dimension < 0:
		paragraph(w, "%s there is no solution. Special values may have some: groebner --eliminate finds those, with the unknowns eliminated.", generic)
		return
	case p.Dimension > 0:
		paragraph(w, "%s there are infinitely many solutions in %s: a set of dimension %d. For formulas, make %s into %s too.",
			generic, words.List(p.Variables), p.Dimension, words.Count(p.Dimension, "unknown"), agree(p.Dimension, "a parameter", "parameters"))
		return
	}
	where := ", real or complex"
	if p.Characteristic != 0 {
		where = fmt.Sprintf(", in extensions of GF(%d)", p.Characteristic)
	}
	paragraph(w, "%s there %s %s%s.", generic, agree(total, "is", "are"), words.Count(total, "solution"), agree(total, "", where))
	if l < full {
		return
	}
	for _, c := range p.Components {
		fmt.Fprintln(w)
		if len(p.Components) > 1 || c.Multiplicity > 1 {
			fmt.Fprintf(w, "%s of multiplicity %d:\n", words.Count(c.Degree(), "solution"), c.Multiplicity)
		}
		if c.Formulas != nil && formulaTerms(c.Formulas) <= shortTerms {
			writeFormulas(w, p, c.Formulas)
		} else {
			writeResolution(w, p, c)
		}
	}
	if len(p.Angles) > 0 {
		a := p.Angles[0]
		paragraph(w, "A real solution gives each angle, as %s = atan2(sin(%s), cos(%s)).", a, a, a)
	}
	if p.Inequations {
		paragraph(w, "A point counts only if the system's own inequations hold there, and its denominators are not 0.")
	}
	paragraph(w, "Special values may have other solutions too.")
}

func agree(count int, one, several string) string {
	if count == 1 {
		return one
	}
	return several
}

func formulaTerms(f *result.Formulas) int {
	terms := countTerms(f.Radicand)
	for _, x := range f.Coordinates {
		terms += countTerms(x.Rational, x.Radical, x.Denominator)
	}
	return terms
}

func countTerms(polys ...result.Polynomial) (terms int) {
	for _, f := range polys {
		terms += len(f.Numerators)
	}
	return terms
}

// freeName returns the first of the names, or else the last with underscores, that no symbol has.
func freeName(p *result.Parametric, names ...string) string {
	taken := slices.Concat(p.Variables, p.Parameters, p.Angles)
	for i := 0; ; i++ {
		if !slices.Contains(taken, names[i]) {
			return names[i]
		}
		names = append(names, names[len(names)-1]+"_")
	}
}

func writeFormulas(w io.Writer, p *result.Parametric, f *result.Formulas) {
	root := freeName(p, "s", "r", "S", "R")
	var below []result.Polynomial
	for i, x := range f.Coordinates {
		above := combination([]result.Polynomial{x.Rational, x.Radical}, []string{"", root})
		fmt.Fprintf(w, "  %s = %s\n", p.Variables[i], quotient(above, spaced(x.Denominator)))
		below = append(below, x.Denominator)
	}
	if len(f.Radicand.Numerators) > 0 {
		fmt.Fprintf(w, "where %s is either square root of\n  %s\n", root, spaced(f.Radicand))
	}
	fmt.Fprintln(w)
	if conditions := nonzero(below); len(conditions) > 0 {
		fmt.Fprintf(w, "The formulas hold wherever\n  %s\n", strings.Join(conditions, "\n  "))
	} else if !p.Inequations {
		fmt.Fprintln(w, "The formulas hold for all values.")
	}
	if totalDegree(f.Radicand) > 0 && p.Characteristic == 0 {
		fmt.Fprintf(w, "They are real where %s^2 >= 0, and give one solution twice where %s = 0.\n", root, root)
	}
}

func writeResolution(w io.Writer, p *result.Parametric, c result.ParametricComponent) {
	t, q := freeName(p, "T"), freeName(p, "q", "Q")
	powers, form := []string{"", t}, make([]result.Polynomial, len(c.Form))
	for k := 2; k <= c.Degree(); k++ {
		powers = append(powers, fmt.Sprint(t, "^", k))
	}
	for i, weight := range c.Form {
		if weight.Sign() != 0 {
			form[i] = result.Polynomial{Numerators: []*big.Int{weight}, Denominator: big.NewInt(1)}
		}
	}
	descending := func(coefficients []result.Polynomial) string {
		coefficients, names := slices.Clone(coefficients), slices.Clone(powers[:len(coefficients)])
		slices.Reverse(coefficients)
		slices.Reverse(names)
		return combination(coefficients, names)
	}
	fmt.Fprintf(w, "There is one for each root %s = %s of\n", t, combination(form, p.Variables))
	all := countTerms(slices.Concat(c.Q, c.Denominators, slices.Concat(c.W...))...)
	if countTerms(c.Q...) <= shortTerms {
		fmt.Fprintf(w, "  %s = %s\n", q, descending(c.Q))
	} else {
		fmt.Fprintf(w, "a polynomial %s of degree %d in %s, with %s.\n", q, c.Degree(), t, words.Count(countTerms(c.Q...), "term"))
	}
	if all <= shortTerms {
		fmt.Fprintf(w, "With %s' its derivative in %s,\n", q, t)
		for i, numerator := range c.W {
			fmt.Fprintf(w, "  %s = %s\n", p.Variables[i], quotient(descending(numerator), combination(c.Denominators[i:i+1], []string{q + "'"})))
		}
	} else {
		paragraph(w, "Each unknown is a rational function of %s and the parameters. With %s they have %d terms: --json or -o FILE gives them.", t, q, all)
	}
	fmt.Fprintf(w, "\nThis holds wherever %s has %s", q, words.Count(c.Degree(), "distinct root"))
	below := append(c.Q[c.Degree():len(c.Q):len(c.Q)], c.Denominators...)
	if countTerms(below...) > shortTerms {
		fmt.Fprintln(w, " and no denominator is 0.")
	} else if conditions := nonzero(below); len(conditions) > 0 {
		fmt.Fprintf(w, ", and\n  %s\n", strings.Join(conditions, "\n  "))
	} else {
		fmt.Fprintln(w, ".")
	}
}

// combination spells the sum of the coefficients times the names, of which one may be empty.
func combination(coefficients []result.Polynomial, names []string) string {
	text := ""
	for i, f := range coefficients {
		if len(f.Numerators) == 0 {
			continue
		}
		term := spaced(f)
		switch {
		case names[i] == "":
		case term == "1" || term == "-1":
			term = term[:len(term)-1] + names[i]
		case len(f.Numerators) > 1:
			term = "(" + term + ")*" + names[i]
		default:
			term += "*" + names[i]
		}
		if rest, negative := strings.CutPrefix(term, "-"); text != "" && negative {
			term = " - " + rest
		} else if text != "" {
			term = " + " + term
		}
		text += term
	}
	return cmp.Or(text, "0")
}

// quotient spells a fraction, with the parentheses that it needs.
func quotient(above, below string) string {
	if below == "1" || above == "0" {
		return above
	}
	if strings.Contains(above, " ") {
		above = "(" + above + ")"
	}
	if strings.ContainsAny(below, " *") {
		below = "(" + below + ")"
	}
	return above + "/" + below
}

// nonzero spells, once each, the conditions that no polynomial vanishes. It takes
// out their contents and the variables that divide them.
func nonzero(polys []result.Polynomial) (conditions []string) {
	add := func(factor string) {
		if !slices.Contains(conditions, factor+" != 0") {
			conditions = append(conditions, factor+" != 0")
		}
	}
	for _, f := range polys {
		n, content := len(f.Variables), new(big.Int)
		f.Exponents, f.Numerators = slices.Clone(f.Exponents), slices.Clone(f.Numerators)
		for v, name := range f.Variables {
			least := uint32(math.MaxUint32)
			for t := range f.Numerators {
				least = min(least, f.Exponents[t*n+v])
			}
			for t := 0; t < len(f.Numerators) && least > 0; t++ {
				f.Exponents[t*n+v] -= least
				add(name)
			}
		}
		for _, c := range f.Numerators {
			content.GCD(nil, nil, content, c)
		}
		for t, c := range f.Numerators {
			f.Numerators[t] = new(big.Int).Quo(c, content)
		}
		if len(f.Numerators) > 1 {
			add(spaced(f))
		}
	}
	return conditions
}
