package runner

import (
	"context"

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
	var images []modular.Image
	for _, batch := range t.Batches {
		if batch.Section == r.Section {
			unpacked, err := t.unpack(ctx, batch, r)
			if err != nil {
				return part, err
			}
			images = append(images, unpacked...)
		}
	}
	fractions, err := crt.Reconstruct(ctx, images, bound, 0, r.To-r.From)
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
	for _, part := range t.Answer.Steps()[len(t.steps)].Images.Parts {
		data, err := t.config.Store.Take(ctx, part.Residues)
		if err != nil {
			return wire.Report{}, err
		}
		if len(data) != 4*(part.Range.To-part.Range.From) {
			return verdict(crt.ErrInconsistent)
		}
		residues[part.Range.Section] = wire.AppendWords(residues[part.Range.Section], data)
	}
	return verdict(t.plan.Confirm(ctx, t.Task.Primes[0], residues))
}
