package faults

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A call is a request about a job. Its output is the job's phase for a status,
// absent for any request that finds no job, and else nil.
type call struct{ verb, job string }

// A phase is a state of a job, as a bit: the model keeps the set of those that
// the job may be in, as it finishes at a moment that no client sees.
type phase int

const (
	absent phase = 1 << iota
	active
	done
	cancelled
)

var phases = map[protocol.State]phase{
	protocol.Queued: active, protocol.Running: active, protocol.Done: done, protocol.Cancelled: cancelled,
}

var jobModel = porcupine.Model{
	Partition: func(history []porcupine.Operation) [][]porcupine.Operation {
		byJob := map[string][]porcupine.Operation{}
		for _, op := range history {
			job := op.Input.(call).job
			byJob[job] = append(byJob[job], op)
		}
		return slices.Collect(maps.Values(byJob))
	},
	Init: func() any { return absent },
	Step: func(state, input, output any) (bool, any) {
		possible := state.(phase)
		if possible&active != 0 {
			possible |= done
		}
		if seen, ok := output.(phase); ok {
			return possible&seen != 0, seen
		}
		switch verb := input.(call).verb; {
		case possible == absent:
			return verb == wire.VerbSubmit, active
		case verb == protocol.VerbCancel && possible&active != 0:
			return true, cancelled | done
		}
		return true, possible
	},
}

func TestModelRefusesLostUpdates(t *testing.T) {
	type step struct {
		verb   string
		output any
	}
	submit, cancel := step{wire.VerbSubmit, nil}, step{protocol.VerbCancel, nil}
	see := func(p phase) step { return step{protocol.VerbStatus, p} }
	for _, test := range []struct {
		steps []step
		legal bool
	}{
		{[]step{see(absent), submit, see(active), cancel, see(cancelled), submit, see(cancelled)}, true},
		{[]step{submit, cancel, see(done)}, true},
		{[]step{submit, see(absent)}, false},
		{[]step{submit, cancel, see(active)}, false},
		{[]step{submit, see(cancelled)}, false},
		{[]step{submit, see(done), see(active)}, false},
		{[]step{submit, see(done), cancel, see(cancelled)}, false},
	} {
		var history []porcupine.Operation
		for i, s := range test.steps {
			history = append(history, porcupine.Operation{Input: call{s.verb, "job"}, Output: s.output, Call: int64(2 * i), Return: int64(2*i + 1)})
		}
		if porcupine.CheckOperations(jobModel, history) != test.legal {
			t.Errorf("the model is wrong about %v", test.steps)
		}
	}
}

// A history records what clients ask and hear.
type history struct {
	began time.Time

	mu         sync.Mutex
	operations []porcupine.Operation
	// acknowledged counts the jobs, which are numbered from zero.
	acknowledged int
	errs         []error
}

func smallName(number int) string { return fmt.Sprint("small-", number) }

// chatter makes random requests about the newest jobs until ctx ends.
func (h *history) chatter(ctx context.Context, jobs *client.Client, rng *rand.Rand) {
	for ctx.Err() == nil {
		h.mu.Lock()
		next := h.acknowledged
		h.mu.Unlock()
		recent := max(next-rng.IntN(3), 0)
		switch roll := rng.IntN(10); {
		case roll == 0 || next == 0:
			h.ask(ctx, jobs, wire.VerbSubmit, next)
			if rng.IntN(2) == 0 {
				h.ask(ctx, jobs, protocol.VerbCancel, next)
			}
		case roll == 1:
			h.ask(ctx, jobs, wire.VerbSubmit, recent)
		case roll == 2:
			h.ask(ctx, jobs, protocol.VerbCancel, min(recent, next-1))
		default:
			h.ask(ctx, jobs, protocol.VerbStatus, recent)
		}
		time.Sleep(time.Duration(rng.Int64N(int64(4 * poll))))
	}
}

// ask makes a request. Once begun, it is seen through to its answer.
func (h *history) ask(ctx context.Context, jobs *client.Client, verb string, number int) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	job := smallName(number)
	op := porcupine.Operation{Input: call{verb, job}, Call: int64(time.Since(h.began))}
	var err error
	switch verb {
	case wire.VerbSubmit:
		err = smallSystem(number).submit(ctx, jobs, job)
	case protocol.VerbCancel:
		err = jobs.Cancel(ctx, job)
	default:
		var status protocol.JobStatus
		status, err = jobs.Job(ctx, job)
		op.Output = phases[status.State]
	}
	if op.Return = int64(time.Since(h.began)); errors.Is(err, protocol.NotFound) {
		op.Output, err = absent, nil
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if err != nil {
		h.errs = append(h.errs, fmt.Errorf("%s %s: %w", verb, job, err))
		return
	}
	if h.operations = append(h.operations, op); verb == wire.VerbSubmit {
		h.acknowledged = max(h.acknowledged, number+1)
	}
}

// verify is called when all clients have stopped.
func (h *history) verify() error {
	for _, part := range jobModel.Partition(h.operations) {
		if !porcupine.CheckOperations(jobModel, part) {
			h.errs = append(h.errs, fmt.Errorf("this history is not linearizable: %+v", part))
		}
	}
	return errors.Join(h.errs...)
}
