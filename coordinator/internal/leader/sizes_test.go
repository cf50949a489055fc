package leader_test

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func TestLargeOutputsOfManySlots(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.hire(runner.Config{Name: "w", Slots: 64, Open: openBulk, Kinds: []job.Spec{{Name: "bulk"}}})
	conn, blobs := r.connect()
	r.client = client.New(conn, blobs, openBulk)
	for name, sizes := range map[string][2]int{"outputs that may each be inline": {64, 90 << 10}, "a manifest of many spans": {4000, 120}} {
		request := job.Request{Kind: "bulk", Inputs: []job.Input{{Text: fmt.Append(nil, sizes[0], sizes[1])}}}
		id := must(r.client.Submit(r.ctx, "", request, wire.Terms{})).ID
		if _, err := r.client.Result(r.ctx, id); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// openBulk reads a number of pieces and the size of their outputs, which it checks in the end.
func openBulk(request job.Request) (*job.Problem, error) {
	var count, size int
	_, err := fmt.Sscan(string(request.Inputs[0].Text), &count, &size)
	output := func(ctx context.Context, i int) ([]byte, error) { return fmt.Appendf(nil, "%*d", size, i), ctx.Err() }
	return &job.Problem{Steps: func(ctx context.Context, d job.Driver) (job.Finish, error) {
		outputs, err := d.Pieces(ctx, job.Pieces{Count: count, Do: output})
		return func(ctx context.Context) (result.Result, error) {
			for i := range count {
				if got, err := outputs.At(ctx, i); err != nil || !bytes.Equal(got, must(output(ctx, i))) {
					return nil, fmt.Errorf("output %d is wrong: %w", i, err)
				}
			}
			return new(result.Answer), nil
		}, err
	}}, err
}

func TestStatusLongerThanAMessage(t *testing.T) {
	const workers, tasks = 8, 3000
	r := newRig(t, 1, schedule.Policy{})
	conn, _ := r.connect()
	beat := wire.Heartbeat{Slots: tasks}
	for i := range tasks {
		beat.Running = append(beat.Running, wire.Activity{Task: 1 << 40, Stage: fmt.Sprintf("%80d", i)})
	}
	for i := range workers {
		must(protocol.Call[wire.Orders](r.ctx, conn, wire.WorkerSubject(fmt.Sprint(i), wire.VerbHeartbeat), beat))
	}
	if got := r.status().Workers; len(got) != workers || len(got[workers-1].Stages) != tasks {
		t.Errorf("%d workers are listed", len(got))
	}
	// A client that knows no pages is told so, and does not ask for ever.
	var reply protocol.Reply[protocol.Status]
	message := must(conn.RequestWithContext(r.ctx, protocol.ClientPrefix+protocol.VerbStatus, protocol.Encode(protocol.JobRequest{})))
	if err := protocol.Decode(message.Data, &reply); err != nil || reply.Error.Code != protocol.TooLarge {
		t.Errorf("the first message gives %v, %v", reply.Error, err)
	}
}

func TestReportLongerThanAMessage(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{Trial: time.Minute})
	const steps = 2500
	openLong := func(job.Request) (*job.Problem, error) {
		return &job.Problem{Steps: func(ctx context.Context, d job.Driver) (_ job.Finish, err error) {
			for i := 0; i < steps && err == nil; i++ {
				_, err = d.Pieces(ctx, job.Pieces{Name: strings.Repeat("n", wire.MaxLabel), Count: 1, Do: func(context.Context, int) ([]byte, error) { return make([]byte, 100), nil }})
			}
			return job.Ready(new(result.Answer)), err
		}}, nil
	}
	r.hire(runner.Config{Name: "w", Open: openLong})
	conn, blobs := r.connect()
	r.client = client.New(conn, blobs, openLong)
	must(r.client.Result(r.ctx, r.submit("", tiny, "auto", wire.Terms{})))
}

func TestUndersizedWorkerPassesTasksOn(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	// A task lasts until its worker has looked at its memory.
	r.hire(runner.Config{Name: "small", MaxMemory: 1 << 10, Inspect: func(ctx context.Context, _ wire.Task, _ modular.Image) { <-ctx.Done() }})
	r.expectError(r.submit("", tiny, "auto", wire.Terms{}), protocol.OutOfMemory, "its worker's memory limit")
	r.hire(runner.Config{Name: "ordinary"})
	r.until("both are there", func() bool { return len(r.status().Workers) == 2 })
	for range 4 {
		r.expect(r.submit("", tiny, "auto", wire.Terms{}), tiny)
	}
}
