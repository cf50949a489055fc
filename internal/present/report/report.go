// Package report presents results and the state of a cluster to people.
//
// Its writers do not check each step: they expect a buffer that keeps its
// first error.
package report

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/present/words"
)

// A screen, in characters.
const screenWidth, screenHeight = 100, 24

// Write describes a result. If its JSON was saved in a file, the report names
// that file and is short, whatever the size of the result.
func Write(ctx context.Context, w io.Writer, result geores.Result, saved string) error {
	short := saved != ""
	switch r := result.(type) {
	case *geores.Answer:
		writeAnswer(w, r, short)
	case *geores.Basis:
		if !short {
			return r.WriteSystem(ctx, w)
		}
		fmt.Fprintf(w, "The reduced basis has %s.\n", words.Count(len(r.Polynomials), "polynomial"))
	case *geores.Decomposition:
		writeDecomposition(w, r, short)
	case *geores.Implication:
		fmt.Fprintln(w, r.Holds)
		return nil
	}
	if short {
		fmt.Fprintf(w, "\nThe whole result is in %s.\n", words.Plain(saved))
	}
	return nil
}

func writeDecomposition(w io.Writer, d *geores.Decomposition, short bool) {
	if len(d.Sets) == 0 {
		fmt.Fprintln(w, "No solution, and so no triangular set.")
		return
	}
	total := 0
	for _, set := range d.Sets {
		total += points(set)
	}
	fmt.Fprintf(w, "%s in %s.\n", words.Count(total, "solution"), words.Count(len(d.Sets), "triangular set"))
	if short {
		return
	}
	for i, set := range d.Sets {
		fmt.Fprintf(w, "\nSet %d, with %s:\n", i+1, words.Count(points(set), "solution"))
		for _, f := range set {
			fmt.Fprintf(w, "  %s = 0\n", spaced(f))
		}
	}
}

// points multiplies the degrees of a triangular set's leading monomials.
func points(set []geores.Polynomial) int {
	product := 1
	for _, f := range set {
		degree := 0
		for _, e := range f.Exponents[:len(f.Variables)] {
			degree += int(e)
		}
		product *= degree
	}
	return product
}

var spaces = strings.NewReplacer("+", " + ", "-", " - ")

// spaced spells f with room around its signs.
func spaced(f geores.Polynomial) string {
	text := f.String()
	return text[:1] + spaces.Replace(text[1:])
}
