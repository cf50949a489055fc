package report

import (
	"context"
	"fmt"
	"io"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeBasis(ctx context.Context, w io.Writer, writeSystem func(context.Context, io.Writer) error, size int, l length) error {
	if l == full {
		return writeSystem(ctx, w)
	}
	_, err := fmt.Fprintf(w, "The reduced basis has %s.\n", words.Count(size, "polynomial"))
	return err
}

func writeNormalForms(w io.Writer, b *result.Basis) (err error) {
	for _, f := range b.NormalForms {
		_, err = fmt.Fprintln(w, f)
	}
	return err
}
