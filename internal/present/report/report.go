// Package report presents results to people.
//
// Its writers do not check each step: they expect a buffer that keeps its
// first error.
package report

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

// A screen, in characters.
const screenWidth, screenHeight = 100, 24

// A length says how much a report tells.
type length int

const (
	// summary is a sentence or two. That of an answer reads no coefficient.
	summary length = iota
	// brief fits a screen, whatever the size of the result.
	brief
	full
)

// Write describes a result. If its JSON was saved in a file, the report names
// that file and is brief.
func Write(ctx context.Context, w io.Writer, r result.Result, saved string) error {
	if saved == "" {
		return write(ctx, w, r, full)
	}
	err := write(ctx, w, r, brief)
	// Scripts read a verdict as one word.
	if _, verdict := r.(*result.Implication); !verdict {
		fmt.Fprintf(w, "\nThe whole result is in %s.\n", words.Plain(saved))
	}
	return err
}

// Summary describes a result in a sentence or two.
func Summary(ctx context.Context, w io.Writer, r result.Result) error {
	return write(ctx, w, r, summary)
}

func write(ctx context.Context, w io.Writer, r result.Result, l length) error {
	switch r := r.(type) {
	case *result.Answer:
		writeAnswer(ctx, w, r, nil, l)
	case Decomposed:
		writeAnswer(ctx, w, r.Answer, r.Components, l)
	case *result.PointList:
		writePoints(w, r, l)
	case *result.Basis:
		if len(r.NormalForms) > 0 && l == full {
			return writeNormalForms(w, r)
		}
		return writeBasis(ctx, w, r.WriteSystem, len(r.Polynomials), l)
	case *result.PackedBasis:
		return writeBasis(ctx, w, r.WriteSystem, len(r.Polynomials), l)
	case *result.Decomposition:
		writeDecomposition(w, r, l)
	case *result.Groups:
		writeGroups(w, r, l)
	case *result.Variety:
		writeVariety(w, r, l)
	case *result.RegularChains:
		writeChains(w, r, l)
	case *result.Eliminant:
		writeEliminant(w, r, l)
	case *result.Parametric:
		writeParametric(w, r, l)
	case *result.Sample:
		writeSample(ctx, w, r, l)
	case *result.Implication:
		writeImplication(w, r, l)
	case *result.Sweep:
		writeSweep(ctx, w, r, l)
	default:
		return fmt.Errorf("there is no report for a result of type %T", r)
	}
	return nil
}

var spaces = strings.NewReplacer("+", " + ", "-", " - ")

// spaced spells f with room around its signs.
func spaced(f result.Polynomial) string {
	text := f.String()
	return text[:1] + spaces.Replace(text[1:])
}
