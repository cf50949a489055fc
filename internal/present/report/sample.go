package report

import (
	"context"
	"fmt"
	"io"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeSample(ctx context.Context, w io.Writer, s *result.Sample, l length) {
	if s.Empty() {
		fmt.Fprintln(w, "No real solution.\nThis is probable: checked by random tests, not proved.")
		return
	}
	genuine, complete := "Probable: checked modulo random primes, not proved.", ""
	switch {
	case s.Any:
		fmt.Fprintln(w, "There is a real solution.")
	case len(s.Roots) == 1:
		fmt.Fprintln(w, "There is a real solution, and the set of them is connected.")
	default:
		fmt.Fprintf(w, "There are real solutions. Each connected component holds at least one of these %s.\n", words.Count(len(s.Roots), "point"))
	}
	if !s.Any {
		complete = " Probable, from random tests: no component is missed."
	}
	if s.Evidence.Genuine == result.Proved {
		genuine = "Proved: each point is a solution." + complete
	}
	if fmt.Fprintln(w, genuine); l > summary {
		writeRoots(ctx, w, s.Answer(), l)
	}
}
