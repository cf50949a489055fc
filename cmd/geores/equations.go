package main

import (
	"context"
	"math/big"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/present/report"
)

// withEquations adds the irreducible components to an infinite solution set, for its
// report, if they are cheap. They are an extra, so their failure is not the command's.
func withEquations(ctx context.Context, request geores.Request, found geores.Result) geores.Result {
	answer, _ := found.(*geores.Answer)
	if answer == nil || request.Kind != geores.KindSolve || answer.Dimension < 1 || !cheaplyDecomposed(request, answer) {
		return found
	}
	o := request.Options
	variety, err := geores.Components(ctx, request.Systems[0], geores.Options{
		Variables: o.Variables, Imaginary: o.Imaginary, Values: o.Values, Seed: o.Seed, Threads: o.Threads, MaxMemory: o.MaxMemory,
	})
	if err != nil {
		return found
	}
	return report.Decomposed{Answer: answer, Components: variety.Components}
}

// cheaplyDecomposed bounds the work by sizes, not by a clock, so that the report is the
// same on every machine. The system is solved again, and the equations of a part of
// degree d are found among the monomials of degree up to d.
func cheaplyDecomposed(request geores.Request, a *geores.Answer) bool {
	text := request.Systems[0]
	const maxBezout, maxMonomials, maxPoints, maxText = 1 << 12, 6000, 64, 1 << 13
	if len(text.Text) > maxText || a.Degree(0) > maxPoints {
		return false
	}
	for k := 1; k <= a.Dimension; k++ {
		d := int64(a.Degree(k))
		if d > maxPoints || new(big.Int).Binomial(int64(len(a.Variables))+d, d).Cmp(big.NewInt(maxMonomials)) > 0 {
			return false
		}
	}
	s, err := readHeader(text, request.Options)
	return err == nil && s.Bezout().Cmp(big.NewInt(maxBezout)) <= 0
}
