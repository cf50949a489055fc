package report

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/geores/geores/internal/present/posed"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeAnswer(ctx context.Context, w io.Writer, a *result.Answer, components []result.Irreducible, l length) {
	writeCounts(w, a)
	if l > summary {
		writeReading(w, a)
	}
	if !undecided(a) {
		fmt.Fprintln(w, certainty(a.Evidence, dimension(a) < 0, a.Characteristic))
	}
	if l > summary {
		writeInField(w, a, l)
		writeRoots(ctx, w, a, l)
	}
	if l < full {
		return
	}
	if a.Conditions == nil { // or else it has other points too, and other unknowns
		writeDescription(w, a, components)
	}
	writeSection(w, "The local algebra", localAlgebras(a))
	writeSection(w, "Rouillier's representation", rouillier(a))
	writeSection(w, "The multiplication table", matrices(a))
}

// dimension returns that of what is known to meet the conditions.
func dimension(a *result.Answer) int {
	k := a.Dimension
	for k >= 0 && a.Conditions != nil && a.Degree(k) == 0 {
		k--
	}
	return k
}

// undecided reports whether it is unknown which points of some part meet the conditions.
func undecided(a *result.Answer) bool {
	return a.Conditions != nil && slices.Contains(a.Conditions.Kept, result.Undecided)
}

// Unlisted returns a warning if a table or a plot of the roots leaves out infinitely many solutions, or "".
func Unlisted(a *result.Answer) string {
	switch {
	case undecided(a):
		return "the equations have infinitely many complex solutions, and only the isolated ones are shown; see the command real"
	case dimension(a) > 0:
		return "there are infinitely many solutions, and only the isolated ones are shown"
	}
	return ""
}

// writeReading recalls how the text was read, where a slip in it is the likeliest cause of the result.
func writeReading(w io.Writer, a *result.Answer) {
	if dimension(a) == 0 && !undecided(a) || a.Text == nil {
		return
	}
	names := posed.Names(a)
	fmt.Fprintf(w, "The system has %s in %s: %s.\n", words.Count(a.Text.Equations, "equation"), words.Count(len(names), "unknown"), words.List(names))
	if dimension(a) < 0 && !undecided(a) && a.Text.Decimals && a.Text.Equations > len(names) && a.Characteristic == 0 {
		paragraph(w, "Its decimals were taken as exact. If they are rounded, write fractions, or leave out the equations that follow from others.")
	}
}

func writeRealCounts(w io.Writer, a *result.Answer) {
	switch count := a.Degree(0); {
	case undecided(a):
		fmt.Fprintf(w, "The equations have infinitely many complex solutions: a set of dimension %d.\n", a.Dimension)
		fmt.Fprintln(w, "The command real finds whether real ones among them meet the conditions.")
		if count > 0 {
			fmt.Fprintf(w, "Off that set: %s, %s.\n", words.Count(count, "real solution"), a.Evidence.Genuine)
		}
	case count == 0:
		fmt.Fprintln(w, "No real solution.")
	default:
		fmt.Fprintf(w, "%s.\n", words.Count(count, "real solution"))
	}
}

func writeCounts(w io.Writer, a *result.Answer) {
	if a.Conditions != nil && a.Conditions.RealOnly {
		writeRealCounts(w, a)
	} else {
		writeComplexCounts(w, a)
	}
	if counts, total := multiplicities(a); total > a.Degree(0) {
		fmt.Fprintf(w, "Counted with multiplicity, %d: %s.\n", total, words.List(counts))
	}
}

func writeComplexCounts(w io.Writer, a *result.Answer) {
	field := ""
	if a.Characteristic != 0 {
		field = fmt.Sprintf(" over the algebraic closure of GF(%d)", a.Characteristic)
	}
	switch dimension(a) {
	case -1:
		if field == "" {
			field = ", real or complex"
		}
		fmt.Fprintf(w, "No solution%s.\n", field)
	case 0:
		fmt.Fprintf(w, "%s%s%s.\n", words.Count(a.Degree(0), "solution"), field, realCount(a))
	default:
		if field == "" {
			field = " over the complex numbers"
		}
		fmt.Fprintf(w, "Infinitely many solutions%s: a set of dimension %d, made of\n", field, dimension(a))
		for k := a.Dimension; k > 0; k-- {
			if degree := a.Degree(k); degree > 0 {
				fmt.Fprintf(w, "  a part of dimension %d and degree %d\n", k, degree)
			}
		}
		if a.Degree(0) > 0 {
			fmt.Fprintf(w, "  %s%s\n", words.Count(a.Degree(0), "isolated point"), realCount(a))
		}
	}
}

func realCount(a *result.Answer) string {
	if a.Listed == result.NoRoots {
		return ""
	}
	count := 0
	for _, root := range a.Roots {
		if root.Real {
			count++
		}
	}
	switch total := a.Degree(0); {
	case total == 1 && count == 1:
		return ", which is real"
	case count == 0:
		return ", 0 real"
	default:
		return fmt.Sprintf(", %d real", count)
	}
}

func multiplicities(a *result.Answer) (counts []string, total int) {
	points := map[int]int{} // over a small field, several components may have one multiplicity
	for i, c := range a.Components {
		if c.Dimension == 0 && a.Kept(i) > 0 {
			points[c.Multiplicity] += a.Kept(i)
		}
	}
	for _, m := range slices.Sorted(maps.Keys(points)) {
		if total += m * points[m]; m == 1 {
			counts = append(counts, fmt.Sprintf("%d simple", points[m]))
		} else {
			counts = append(counts, fmt.Sprintf("%d of multiplicity %d", points[m], m))
		}
	}
	return counts, total
}

func certainty(e result.Evidence, empty bool, characteristic uint32) string {
	genuine, complete := e.Genuine == result.Proved, e.Complete == result.Proved
	switch {
	case empty && complete:
		return "This is proved."
	case empty:
		return "This is probable: checked by random tests, not proved."
	case genuine && complete:
		return "Proved: each is a solution, and none is missing."
	case genuine:
		return "Proved: each is a solution. Probable, from random tests: none is missing."
	case complete:
		return "Probable, from random tests: each is a solution. Proved: none is missing."
	case characteristic == 0:
		return "Probable: checked modulo random primes, not proved (see --certify)."
	default:
		return "Probable: checked by random tests, not proved."
	}
}
