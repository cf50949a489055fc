package answer

import (
	"cmp"
	"context"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A Waiter waits until a job has a manifest or an error.
type Waiter func(context.Context, wire.Wait) (wire.Outcome, error)

// Follow waits for a job and returns its Result. The outputs of a job that
// streams are read as they come, and none is kept.
func (r Reader) Follow(ctx context.Context, id string, await Waiter) (result.Result, error) {
	outcome, err := await(ctx, wire.Wait{Job: id, Stream: true})
	if err != nil {
		return nil, err
	}
	m := outcome.Manifest
	if m == nil || len(m.Steps()) != 1 || !m.Steps()[0].Streamed {
		return r.Result(ctx, outcome)
	}
	problem, err := r.Problem(ctx, m.Input)
	if err != nil {
		return nil, err
	}
	s := &stream{store: r.Store, id: id, await: await, known: m.Rest[0]}
	step, err := job.Next(ctx, problem, []job.Output{{Pieces: job.Outputs{Count: s.known.Pieces, At: s.at}}})
	if err != nil || step.Finish == nil {
		return nil, cmp.Or(err, job.ErrForeign)
	}
	return step.Finish(ctx)
}

// A stream reads outputs in order.
type stream struct {
	store *store.Store
	id    string
	await Waiter
	// known has the spans that the leader last told of.
	known wire.Step
	// held has the outputs of one span, from the piece first on.
	held  [][]byte
	first int
}

func (s *stream) at(ctx context.Context, index int) ([]byte, error) {
	if index < s.first || index >= s.first+len(s.held) {
		if err := s.fetch(ctx, index); err != nil || index >= s.first+len(s.held) {
			return nil, cmp.Or(err, job.ErrForeign)
		}
	}
	return s.held[index-s.first], nil
}

func (s *stream) fetch(ctx context.Context, index int) error {
	place, found := s.known.Find(index)
	if !found {
		outcome, err := s.await(ctx, wire.Wait{Job: s.id, Stream: true, From: index})
		switch {
		case err != nil:
			return err
		case outcome.Manifest == nil:
			return outcome.Status.Error
		case len(outcome.Manifest.Rest) == 1:
			s.known = outcome.Manifest.Rest[0]
		}
		if place, found = s.known.Find(index); !found {
			return job.ErrForeign
		}
	}
	span := s.known.Outputs[place]
	data, err := s.store.Take(ctx, span.Blob)
	if s.held, s.first = nil, span.From; err != nil {
		return err
	}
	return protocol.DecodeStored(data, &s.held)
}
