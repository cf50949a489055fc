package report

import (
	"fmt"
	"io"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeDecomposition(w io.Writer, d *result.Decomposition, l length) {
	if len(d.Sets) == 0 {
		fmt.Fprintln(w, "No solution, and so no triangular set.")
		return
	}
	total := 0
	for _, set := range d.Sets {
		total += points(set)
	}
	fmt.Fprintf(w, "%s in %s.\n", words.Count(total, "solution"), words.Count(len(d.Sets), "triangular set"))
	if l < full {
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
func points(set []result.Polynomial) int {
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
