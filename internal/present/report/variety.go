package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeVariety(w io.Writer, v *result.Variety, l length) {
	if len(v.Components) == 0 {
		fmt.Fprintln(w, "No solution, and so no component.")
		return
	}
	fmt.Fprintf(w, "%s over %s, in a set of dimension %d.\n",
		words.Count(len(v.Components), "irreducible component"), fieldName(v.Characteristic), v.Dimension)
	fmt.Fprintln(w, "Probable: checked by random tests, not proved.")
	if l == full {
		fmt.Fprintln(w)
		writeIrreducibles(w, v.Components)
	}
}

// Decomposed is an answer whose report can show the equations of its components.
type Decomposed struct {
	*result.Answer
	Components []result.Irreducible
}

// writeDescription shows the parts of positive dimension by the equations of their
// components, if those are known and short, and all else by its points.
func writeDescription(w io.Writer, a *result.Answer, components []result.Irreducible) {
	s := &section{width: screenWidth, height: screenHeight}
	for _, c := range slices.Backward(components) {
		if c.Dimension > 0 {
			s.line("%s:", describeIrreducible(c))
			s.equations(c.Equations)
		}
	}
	shown, rest := s.lines > 0 && !s.tooLong, *a
	if shown {
		writeSection(w, "", s)
		rest.Components = slices.DeleteFunc(slices.Clone(a.Components), func(c result.Component) bool { return c.Dimension > 0 })
	}
	writeSection(w, "The exact description", parametrization(&rest))
	if !shown && a.Dimension > 0 && a.Conditions == nil && cmp.Or(a.Kind, "solve") == "solve" {
		fmt.Fprintln(w, "\nFor the equations of each irreducible component, use \"geores components\".")
	}
}

func fieldName(characteristic uint32) string {
	if characteristic == 0 {
		return "the rationals"
	}
	return fmt.Sprintf("GF(%d)", characteristic)
}

// writeIrreducibles lists the largest components first. Those without equations to
// show share a line if they are alike.
func writeIrreducibles(w io.Writer, components []result.Irreducible) {
	alike, omitted := 0, false
	for i, c := range slices.Backward(components) {
		equations := askedFor()
		equations.equations(c.Equations)
		if c.Equations != nil && !equations.tooLong {
			fmt.Fprintf(w, "%s:\n%s", describeIrreducible(c), equations.text.String())
			continue
		}
		omitted, alike = omitted || equations.tooLong, alike+1
		if c.Equations == nil && i > 0 && describeIrreducible(components[i-1]) == describeIrreducible(c) {
			continue
		}
		if fmt.Fprint(w, describeIrreducible(c)); alike > 1 {
			fmt.Fprintf(w, " (%d of them)", alike)
		}
		fmt.Fprintln(w)
		alike = 0
	}
	if omitted {
		fmt.Fprintln(w, "\nSome equations do not fit on a screen: use --json or -o FILE.")
	}
}

func (s *section) equations(polys []result.Polynomial) {
	for i := 0; i < len(polys) && !s.tooLong; i++ {
		s.line("  %s = 0", s.spell(polys[i]))
	}
	if len(polys) == 0 {
		s.line("  the whole space")
	}
}

func describeIrreducible(c result.Irreducible) string {
	text := fmt.Sprintf("Dimension %d, degree %d", c.Dimension, c.Degree())
	switch {
	case c.Dimension == 0 && c.Degree() == 1:
		text = "A point"
	case c.Dimension == 0:
		text = fmt.Sprintf("%d conjugate points", c.Degree())
	case c.Dimension <= 2 && c.Degree() == 1:
		text = []string{"A line", "A plane"}[c.Dimension-1]
	case c.Dimension <= 2:
		text = fmt.Sprintf("%s of degree %d", []string{"A curve", "A surface"}[c.Dimension-1], c.Degree())
	}
	if c.Multiplicity > 1 {
		text += fmt.Sprintf(" of multiplicity %d", c.Multiplicity)
	}
	return text
}
