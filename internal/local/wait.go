package local

import (
	"context"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

// Await need not wait: a sub-job is read only after its end, and nothing is lost here.
func (l *leader) Await(_ context.Context, id string) (wire.Outcome, error) {
	outcome, ready := l.outcome(wire.Wait{Job: id})
	if !ready {
		return outcome, ledger.NoSuchJob(id)
	}
	return outcome, nil
}

func (l *leader) outcome(wait wire.Wait) (outcome wire.Outcome, ready bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if job := l.ledger.Job(wait.Job); job != nil {
		outcome.Manifest, ready = job.Answer(wait)
		outcome.Status.Error = job.Error
	}
	return outcome, ready
}

// follow is the answer.Waiter of the job's one reader. It hands a stream out span by
// span, and so knows which have been read, and frees them.
func (l *leader) follow(ctx context.Context, wait wire.Wait) (wire.Outcome, error) {
	if wait.From > 0 {
		l.change(func() { l.free(wait.From) })
	}
	for {
		if outcome, ready := l.outcome(wait); ready {
			if m := outcome.Manifest; m != nil && len(m.Rest) == 1 && m.Rest[0].Streamed {
				m.Rest[0].Outputs = m.Rest[0].Outputs[:1]
			}
			return outcome, nil
		}
		select {
		case <-l.news:
		case <-ctx.Done():
			return wire.Outcome{}, context.Cause(ctx)
		}
	}
}

// free deletes the outputs before a piece.
func (l *leader) free(piece int) {
	spans := l.ledger.Job(name).Steps[0].Outputs
	for l.wanted = piece; l.freed < len(spans) && spans[l.freed].To <= piece; l.freed++ {
		l.objects.Delete(spans[l.freed].Blob.Object)
	}
}

// tooFarAhead reports whether a task should wait for the reader of a stream.
func (l *leader) tooFarAhead(job *ledger.Job, task *wire.Task) bool {
	return job.ID == name && job.Streams() && task.From > l.wanted && len(job.Steps[0].Outputs)-l.freed >= l.ahead
}
