package crt

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/geores/geores/internal/algebra/modular"
)

// Majority returns the most frequent of the shapes and the number of its votes,
// whatever their order. A tie goes to the shape with more coefficients, since
// an unlucky prime more often loses points than gains them.
func Majority(shapes []modular.Shape) (winner modular.Shape, votes int) {
	sorted := slices.SortedFunc(slices.Values(shapes), compareShapes)
	run := 0
	for i, shape := range sorted {
		if i > 0 && !shape.Equal(sorted[i-1]) {
			run = 0
		}
		if run++; run >= votes {
			winner, votes = shape, run
		}
	}
	return winner, votes
}

func compareShapes(a, b modular.Shape) int {
	return cmp.Or(
		cmp.Compare(coefficients(a), coefficients(b)),
		bytes.Compare(a.Layout, b.Layout),
		slices.CompareFunc(a.Sections, b.Sections, func(s, t modular.Section) int { return slices.Compare(s.Groups, t.Groups) }),
	)
}

func coefficients(shape modular.Shape) int {
	total := 0
	for _, section := range shape.Sections {
		total += section.Len()
	}
	return total
}
