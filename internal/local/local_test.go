package local

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func run(ctx context.Context, t *testing.T, threads int, terms wire.Terms, text string, options job.Options) (*Job, func() (result.Result, error)) {
	j, err := Start(ctx, job.Request{Inputs: []job.Input{{Text: []byte(text)}}, Options: options}, terms, threads)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(j.Close)
	return j, func() (result.Result, error) { return j.Result(ctx) }
}

func TestBytesDoNotDependOnTheThreads(t *testing.T) {
	text := "x^3 = 3^9000 * y + 1, y^3 = 5x + 7 #" + strings.Repeat(" ", 2*wire.ChunkSize)
	var answers [2]bytes.Buffer
	for i, threads := range []int{1, 64} {
		j, wait := run(t.Context(), t, threads, wire.Terms{}, text, job.Options{"precision": 20000})
		found, err := wait()
		if err != nil || found.WriteJSON(t.Context(), &answers[i]) != nil || j.Status().State != protocol.Done {
			t.Fatalf("%d threads: %v, %+v", threads, err, j.Status())
		}
	}
	if answers[0].String() != answers[1].String() {
		t.Error("the answers differ")
	}
}

func TestLimitsEndAJob(t *testing.T) {
	for code, terms := range map[protocol.Code]wire.Terms{protocol.Timeout: {Timeout: 20 * time.Millisecond}, protocol.OutOfMemory: {MaxMemory: 1}} {
		_, wait := run(t.Context(), t, 2, terms, "x^9 = 3^300000 * y + 1, y^9 = 5x + 7", job.Options{"lift": "off"})
		if _, err := wait(); !errors.Is(err, code) {
			t.Errorf("%+v gives %v", terms, err)
		}
	}
}

func TestStreamWaitsForItsReader(t *testing.T) {
	const rows = 1 << 20
	var (
		j       *Job
		wait    func() (result.Result, error)
		parts   int
		errStop = errors.New("enough")
	)
	held := func() (unread int, stalled bool) {
		l := j.leader
		l.mu.Lock()
		defer l.mu.Unlock()
		return len(l.ledger.Job(name).Steps[0].Outputs) - l.freed, len(l.posted) == 0
	}
	ctx := result.WithListener(t.Context(), func(*result.Sweep) error {
		if parts++; parts > 1 {
			if _, stalled := held(); !stalled {
				return errStop // it has gone on
			}
			return nil
		}
		for backoff := (retry.Backoff{}); backoff.Wait(t.Context()) == nil; {
			if unread, stalled := held(); stalled || unread > j.leader.ahead+1 {
				if !stalled {
					t.Errorf("%d outputs lie unread", unread)
				}
				break
			}
		}
		return nil
	})
	j, wait = run(ctx, t, 1, wire.Terms{}, "x = a", job.Options{"each": "a\n" + strings.Repeat("1\n", rows)})
	if _, err := wait(); !errors.Is(err, errStop) || j.Status().State != protocol.Running {
		t.Errorf("%v, %+v", err, j.Status())
	}
}
