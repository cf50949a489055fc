package runner

import (
	"context"
	"slices"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/wire"
)

func (t *task) reconstruct(ctx context.Context) (report wire.Report, err error) {
	for i, r := range t.Task.Ranges {
		var bound crt.Bound
		if err := bound.UnmarshalBinary(t.Bounds[i].Data); err != nil {
			return report, err
		}
		part, err := t.part(ctx, r, bound)
		if err != nil {
			return verdict(err)
		}
		report.Parts = append(report.Parts, part)
	}
	return report, nil
}

func (t *task) part(ctx context.Context, r wire.Range, bound crt.Bound) (wire.Part, error) {
	part := wire.Part{Range: r}
	images := make([][]modular.Image, len(t.Batches))
	if err := fetchEach(ctx, len(images), func(ctx context.Context, i int) (err error) {
		if t.Batches[i].Section == r.Section {
			images[i], err = t.unpack(ctx, t.Batches[i], r)
		}
		return err
	}); err != nil {
		return part, err
	}
	fractions, err := crt.Reconstruct(ctx, slices.Concat(images...), bound, 0, r.To-r.From)
	if err != nil {
		return part, err
	}
	fractions.Start = r.From
	residues, err := fractions.Residues(t.Task.Primes[0])
	if err != nil {
		return part, err
	}
	if part.Residues, err = t.put(ctx, wire.AppendBytes(nil, residues)); err != nil {
		return part, err
	}
	data, err := fractions.MarshalBinary()
	if err == nil {
		part.Blob, err = t.put(ctx, data)
	}
	return part, err
}

func (t *task) confirm(ctx context.Context) (wire.Report, error) {
	residues := make([][]uint32, len(t.plan.Shape().Sections))
	parts := t.Answer.Steps()[len(t.steps)].Images.Parts
	fetched := make([][]byte, len(parts))
	if err := fetchEach(ctx, len(parts), func(ctx context.Context, i int) (err error) {
		fetched[i], err = t.config.Store.Take(ctx, parts[i].Residues)
		return err
	}); err != nil {
		return wire.Report{}, err
	}
	for i, part := range parts {
		data := fetched[i]
		if len(data) != 4*(part.Range.To-part.Range.From) {
			return verdict(crt.ErrInconsistent)
		}
		residues[part.Range.Section] = wire.AppendWords(residues[part.Range.Section], data)
	}
	return verdict(t.plan.Confirm(ctx, t.Task.Primes[0], residues))
}
