package runner

import (
	"cmp"
	"context"
	"time"

	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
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
	for _, part := range t.Answer.Parts {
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

// advance goes from round to round while that is quick, or there is nothing to
// share out, and leaves the rest of a round to other tasks.
func (t *task) advance(ctx context.Context) (report wire.Report, err error) {
	finished, err := t.soFar(ctx)
	if err != nil {
		return report, err
	}
	for began := time.Now(); ; {
		step, err := job.Next(ctx, t.problem, finished)
		if report.Last = step.Pieces == nil; err != nil || report.Last {
			return report, err
		}
		next := step.Pieces
		stage.Report(ctx, "%s", next.Name)
		var outputs [][]byte
		for len(outputs) < next.Count && (time.Since(began) < t.Task.Budget || next.Count == 1 && len(report.Rounds) == 0) {
			wave, err := t.runPieces(ctx, next, len(outputs), min(len(outputs)+parallel.Width(ctx), next.Count))
			if err != nil {
				return report, err
			}
			outputs = append(outputs, wave...)
		}
		round := wire.Round{Name: next.Name, Pieces: next.Count}
		if len(outputs) > 0 {
			blob, err := t.put(ctx, protocol.Encode(outputs))
			if err != nil {
				return report, err
			}
			round.Outputs = []wire.Span{{To: len(outputs), Blob: blob}}
		}
		if report.Rounds = append(report.Rounds, round); len(outputs) < next.Count {
			return report, nil
		}
		finished = append(finished, job.Output{Pieces: job.Held(outputs)})
	}
}

func (t *task) pieces(ctx context.Context) (report wire.Report, err error) {
	finished, err := t.soFar(ctx)
	if err != nil {
		return report, err
	}
	step, err := job.Next(ctx, t.problem, finished)
	if err != nil || step.Pieces == nil || t.Task.To > step.Pieces.Count {
		return report, cmp.Or(err, job.ErrForeign)
	}
	outputs, err := t.runPieces(ctx, step.Pieces, t.Task.From, t.Task.To)
	if err == nil {
		report.Output, err = t.put(ctx, protocol.Encode(outputs))
	}
	return report, err
}

// soFar returns the outputs of the finished steps.
func (t *task) soFar(ctx context.Context) ([]job.Output, error) {
	found, err := answer.Reconstruction(ctx, t.config.Store, *t.Answer)
	if err != nil {
		return nil, err
	}
	return answer.Outputs(ctx, t.config.Store, found, t.Answer.Rounds)
}

// runPieces shares the task's threads among some pieces.
func (t *task) runPieces(ctx context.Context, pieces *job.Pieces, from, to int) ([][]byte, error) {
	outputs, errs := make([][]byte, to-from), make([]error, to-from)
	inner := parallel.WithWidth(ctx, parallel.Width(ctx)/len(outputs))
	err := parallel.For(ctx, len(outputs), func(_, i int) {
		outputs[i], errs[i] = pieces.Do(inner, from+i)
	})
	return outputs, cmp.Or(err, cmp.Or(errs...))
}
