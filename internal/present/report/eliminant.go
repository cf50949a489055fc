package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeEliminant(w io.Writer, e *result.Eliminant, l length) {
	f, subject := e.Polynomial, fmt.Sprintf("The %s in %s", e.Kind, words.List(e.Eliminated))
	switch {
	case e.Kind == "chow":
		subject = fmt.Sprintf("The Chow form of %s", words.Count(totalDegree(f), "solution"))
	case e.Method == result.Dixon:
		subject = "Dixon's eliminant of " + words.List(e.Eliminated)
	case e.Method == result.Canny && e.Cause != "":
		subject = "Canny's eliminant of " + words.List(e.Eliminated)
	}
	switch {
	case len(f.Numerators) == 0:
		paragraph(w, "%s is 0%s", subject, whyZero(e))
		return
	case totalDegree(f) == 0:
		fmt.Fprintf(w, "%s is a number other than 0.\n", subject)
	default:
		fmt.Fprintf(w, "%s has %s, and degree %d.\n", subject, words.Count(len(f.Numerators), "term"), totalDegree(f))
	}
	if l == full {
		fmt.Fprintf(w, "\n  %s\n\n", spaced(f))
	}
	if l > summary {
		paragraph(w, "%s", meaning(e))
	}
}

func totalDegree(f result.Polynomial) (degree int) {
	for _, e := range f.Exponents[:min(len(f.Variables), len(f.Exponents))] {
		degree += int(e)
	}
	return degree
}

// commonZero says what makes a resultant or a discriminant vanish.
func commonZero(e *result.Eliminant) string {
	switch {
	case e.Kind == "resultant" && e.Homogeneous:
		return "the forms have a common zero other than the origin"
	case e.Kind == "resultant":
		return "the equations have a common solution"
	case e.Homogeneous:
		return "the form has a singular point other than the origin"
	case len(e.Eliminated) == 1:
		return "the polynomial has a multiple root"
	}
	return "the hypersurface has a singular point"
}

func always(e *result.Eliminant) string {
	if len(e.Variables) == 0 {
		return ""
	}
	return "for generic values of " + words.List(e.Variables) + ", "
}

func whyZero(e *result.Eliminant) string {
	if e.Method == result.Dixon && e.Cause == "" {
		return ", as Dixon's matrix is zero. Try --method canny."
	}
	why := ": " + always(e) + commonZero(e)
	switch {
	case e.Cause == result.AtInfinity:
		why += " at infinity, and none elsewhere."
	case e.Cause == "" && !e.Homogeneous:
		why += ", perhaps at infinity."
	default:
		why += "."
	}
	switch {
	case e.Kind != "resultant" || len(e.Variables) == 0:
		return why
	case e.Cause == result.CommonSolution:
		return why + " So nothing can be eliminated. --method canny gives a condition for further solutions, and groebner --eliminate " +
			"takes inequations that rule the others out."
	}
	return why + " --method dixon and --method canny give a multiple of the eliminant; groebner --eliminate gives it exactly."
}

func meaning(e *result.Eliminant) string {
	const multiple = " It may have other factors too, which groebner --eliminate leaves out."
	constant, infinity := totalDegree(e.Polynomial) == 0, ", perhaps at infinity"
	if e.Homogeneous {
		infinity = ""
	}
	switch {
	case e.Kind == "chow":
		terms := slices.Clone(e.Variables)
		for i, name := range e.Eliminated {
			if slices.Contains(e.Variables, name) {
				name = "(the unknown " + name + ")"
			}
			terms[i+1] += "*" + name
		}
		return fmt.Sprintf("But for a constant factor, it is the product of %s over the solutions.", strings.Join(terms, " + "))
	case e.Method == result.Dixon:
		return "It is a multiple of the eliminant: it vanishes on each hypersurface over which the equations have a common solution." + multiple
	case e.Cause == result.CommonSolution:
		return "Macaulay's resultant is 0: " + always(e) + commonZero(e) + ". This is a multiple of the eliminant of the other, isolated solutions."
	case e.Cause != "":
		return "It is a multiple of the eliminant: it vanishes wherever the equations have an isolated common solution." + multiple
	case constant && e.Homogeneous:
		return "So it is never true that " + commonZero(e) + "."
	case constant:
		return "So it is never true that " + commonZero(e) + ", not even at infinity."
	}
	return "It vanishes just where " + commonZero(e) + infinity + "."
}

// paragraph writes a text in lines that fit the screen.
func paragraph(w io.Writer, format string, args ...any) {
	line := ""
	for word := range strings.FieldsSeq(fmt.Sprintf(format, args...)) {
		if line != "" && len(line)+len(word) >= screenWidth {
			fmt.Fprintln(w, line)
			line = ""
		}
		line = strings.TrimPrefix(line+" "+word, " ")
	}
	fmt.Fprintln(w, line)
}
