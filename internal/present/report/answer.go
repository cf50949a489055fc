package report

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeAnswer(w io.Writer, a *result.Answer, components []result.Irreducible, l length) {
	writeCounts(w, a)
	fmt.Fprintln(w, certainty(a))
	if l > summary {
		writeRoots(w, a, l == brief)
	}
	if l < full {
		return
	}
	writeDescription(w, a, components)
	writeSection(w, "The local algebra", localAlgebras(a))
	writeSection(w, "Rouillier's representation", rouillier(a))
	writeSection(w, "The multiplication table", matrices(a))
}

func writeCounts(w io.Writer, a *result.Answer) {
	field := ""
	if a.Characteristic != 0 {
		field = fmt.Sprintf(" over the algebraic closure of GF(%d)", a.Characteristic)
	}
	switch a.Dimension {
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
		fmt.Fprintf(w, "Infinitely many solutions%s: a set of dimension %d, made of\n", field, a.Dimension)
		for k := a.Dimension; k > 0; k-- {
			if degree := a.Degree(k); degree > 0 {
				fmt.Fprintf(w, "  a part of dimension %d and degree %d\n", k, degree)
			}
		}
		if a.Degree(0) > 0 {
			fmt.Fprintf(w, "  %s%s\n", words.Count(a.Degree(0), "isolated point"), realCount(a))
		}
	}
	if counts, total := multiplicities(a); total > a.Degree(0) {
		fmt.Fprintf(w, "Counted with multiplicity, %d: %s.\n", total, words.List(counts))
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
	for _, c := range a.Components {
		points[c.Multiplicity] += c.Degree()
	}
	for _, m := range slices.Sorted(maps.Keys(points)) {
		if total += m * points[m]; m == 1 {
			counts = append(counts, fmt.Sprintf("%d simple", points[m]))
		} else if m > 1 {
			counts = append(counts, fmt.Sprintf("%d of multiplicity %d", points[m], m))
		}
	}
	return counts, total
}

func certainty(a *result.Answer) string {
	genuine, complete := a.Evidence.Genuine == result.Proved, a.Evidence.Complete == result.Proved
	switch {
	case a.Dimension < 0 && complete:
		return "This is proved."
	case a.Dimension < 0:
		return "This is probable: checked by random tests, not proved."
	case genuine && complete:
		return "Proved: each is a solution, and none is missing."
	case genuine:
		return "Proved: each is a solution. Probable, from random tests: none is missing."
	case complete:
		return "Probable, from random tests: each is a solution. Proved: none is missing."
	case a.Characteristic == 0:
		return "Probable: checked modulo random primes, not proved (see --certify)."
	default:
		return "Probable: checked by random tests, not proved."
	}
}
