package report

import (
	"context"
	"fmt"
	"io"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeBasis(ctx context.Context, w io.Writer, b *result.Basis, l length) error {
	if l == full {
		return b.WriteSystem(ctx, w)
	}
	_, err := fmt.Fprintf(w, "The reduced basis has %s.\n", words.Count(len(b.Polynomials), "polynomial"))
	return err
}
