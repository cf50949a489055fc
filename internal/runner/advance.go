package runner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// requestsPerSpan bounds the bytes of the other sub-jobs' requests that one has to fetch.
const requestsPerSpan = 1 << 20

// advance goes from step to step while that is quick, and leaves the rest of a
// step to other tasks. So a small job is one task, from start to end.
func (t *task) advance(ctx context.Context) (report wire.Report, err error) {
	trial, cancel := context.WithTimeout(ctx, t.Task.Budget)
	defer cancel()
	for {
		next, err := t.reader.Next(ctx, t.Input, slices.Concat(t.steps, report.Steps))
		first := len(report.Steps) == 0
		var step wire.Step
		switch {
		case err != nil:
			return wire.Report{}, err
		case next.Finish != nil:
			report.Last = true
			return report, nil
		case next.Images != nil && first && t.Task.Kind == wire.Survey:
			var survey wire.Report
			if survey, step.Images, err = t.survey(ctx, trial, next.Images); step.Images == nil {
				return survey, err
			}
		case next.Images != nil:
			report.ImagesNext = true
			return report, nil
		case next.Jobs != nil:
			step, err = t.listJobs(ctx, next.Jobs)
		case first && next.Pieces.Count == 1, !t.Editions: // there is nothing to share out, or no safe way to
			step, err = t.beginPieces(ctx, ctx, next.Pieces)
		default:
			step, err = t.beginPieces(ctx, trial, next.Pieces)
		}
		if report.Steps = append(report.Steps, step); err != nil || step.Jobs > 0 || step.Covered() < step.Pieces {
			return report, err
		}
	}
}

// beginPieces does as many pieces as it can before the trial ends.
func (t *task) beginPieces(ctx, trial context.Context, pieces *job.Pieces) (step wire.Step, err error) {
	stage.Report(ctx, "%s", pieces.Name)
	step = wire.Step{Name: wire.Clip(pieces.Name, wire.MaxLabel), Pieces: pieces.Count, Edition: wire.Edition, Streamed: pieces.Streamed}
	var outputs [][]byte
	for len(outputs) < pieces.Count && trial.Err() == nil {
		wave, err := runPieces(trial, pieces, len(outputs), min(len(outputs)+parallel.Width(ctx), pieces.Count))
		if err == nil {
			outputs = append(outputs, wave...)
		} else if trial.Err() == nil {
			return step, err
		}
	}
	if len(outputs) > 0 {
		step.Outputs = []wire.Span{{To: len(outputs)}}
		step.Outputs[0].Blob, err = t.put(ctx, protocol.Encode(outputs))
	}
	return step, err
}

func (t *task) pieces(ctx context.Context) (report wire.Report, err error) {
	next, err := t.reader.Next(ctx, t.Input, t.steps)
	if err != nil {
		return report, err
	}
	// Pieces that were cut otherwise would overlap ours or leave gaps, and nothing would tell.
	if next.Pieces == nil || t.Shared.Edition != wire.Edition || t.Shared.Pieces != next.Pieces.Count {
		if !t.Editions {
			time.Sleep(wire.Pulse) // such a leader only posts the task again
		}
		return report, protocol.Errorf(protocol.Lost, "its workers do not agree on the pieces of a step; are they of one version?")
	}
	outputs, err := runPieces(ctx, next.Pieces, t.Task.From, t.Task.To)
	if err == nil {
		report.Output, err = t.put(ctx, protocol.Encode(outputs))
	}
	if next.Pieces.Streamed {
		t.config.Store.Forget(report.Output) // no task reads it
	}
	return report, err
}

// runPieces shares the task's threads among some pieces.
func runPieces(ctx context.Context, pieces *job.Pieces, from, to int) ([][]byte, error) {
	outputs, errs := make([][]byte, to-from), make([]error, to-from)
	inner := parallel.WithWidth(ctx, parallel.Width(ctx)/len(outputs))
	err := parallel.For(ctx, len(outputs), func(_, i int) { outputs[i], errs[i] = pieces.Do(inner, from+i) })
	return outputs, cmp.Or(err, cmp.Or(errs...))
}

// listJobs stores the requests of sub-jobs, from which the ledger makes them.
func (t *task) listJobs(ctx context.Context, jobs *job.Jobs) (wire.Step, error) {
	requests := jobs.Requests
	step := wire.Step{Name: wire.Clip(jobs.Name, wire.MaxLabel), Jobs: len(requests), Needs: job.Needs(requests...)}
	if step.Jobs < 1 || step.Jobs > wire.MaxSubJobs {
		return step, fmt.Errorf("a step has %d sub-jobs, and must have from 1 to %d", step.Jobs, wire.MaxSubJobs)
	}
	for from, size, i := 0, 0, 0; i < len(requests); i++ {
		for _, input := range requests[i].Inputs {
			size += len(input.Text)
		}
		if size >= requestsPerSpan || i == len(requests)-1 {
			blob, err := t.put(ctx, protocol.Encode(requests[from:i+1]))
			if err != nil {
				return step, err
			}
			step.Outputs, from, size = append(step.Outputs, wire.Span{From: from, To: i + 1, Blob: blob}), i+1, 0
		}
	}
	return step, nil
}
