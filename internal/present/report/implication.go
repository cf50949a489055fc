package report

import (
	"fmt"
	"io"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeImplication(w io.Writer, i *result.Implication, l length) {
	switch {
	case l > summary:
		fmt.Fprintln(w, i.Holds)
	case i.Holds:
		fmt.Fprintln(w, "True: the expression vanishes on every solution.")
	default:
		fmt.Fprintln(w, "False: at some solution the expression does not vanish.")
	}
	if e := i.Explanation; e != nil && l == full {
		writeExplanation(w, e)
	}
}

func writeExplanation(w io.Writer, e *result.Explanation) {
	if len(e.Holds)+len(e.Fails) == 0 {
		fmt.Fprintln(w, "\nThe system has no solution, so anything follows from it.")
	}
	if len(e.Holds) > 0 {
		fmt.Fprintf(w, "\nIt holds on %s.\n", words.Count(len(e.Holds), "component"))
		writeIrreducibles(w, e.Holds)
	}
	if len(e.Fails) > 0 {
		fmt.Fprintf(w, "\nIt fails on %s.\n", words.Count(len(e.Fails), "component"))
		writeIrreducibles(w, e.Fails)
	}
	if len(e.Holds) > 0 && len(e.Fails) > 0 {
		fmt.Fprintln(w, "\nSo it is true wherever, for each component on which it fails, some equation does not hold.")
	}
}
