package geores

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/internal/standalone"
)

var (
	small = System{Name: "small", Text: []byte("x^2 = 2, y = x + 1")}
	// endless has 6561 solutions, and takes far longer than any test waits.
	endless = System{Name: "endless", Text: []byte(`
		(a + b + c + d + 1)^9 = 3a + 5
		(a - 2b + c - d + 2)^9 = 7b + 1
		(3a + b - c + d - 1)^9 = 2c - 9
		(a + b + 5c - 2d + 4)^9 = d + 11`)}
)

func newTestClient(t *testing.T) *Client {
	cluster, err := standalone.Start(t.Context(), standalone.Options{Data: t.TempDir(), Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	client := &Client{jobs: cluster.Client, threads: 1, close: cluster.Close}
	t.Cleanup(func() { client.Close() })
	return client
}

func TestLifeOfAJob(t *testing.T) {
	ctx, client := t.Context(), newTestClient(t)
	id, err := client.Submit(ctx, Request{Systems: []System{small}, Options: Options{Priority: 3}})
	if err != nil {
		t.Fatal(err)
	}
	result, err := client.Result(ctx, id, nil)
	if err != nil {
		t.Fatal(err)
	}
	if answer := result.(*Answer); answer.Degree(0) != 2 || len(answer.Roots) != 2 {
		t.Errorf("got %+v", answer)
	}
	if job, err := client.Job(ctx, id); err != nil || job.State != Done || job.Label != "small" || job.Priority != 3 || job.Err != nil {
		t.Errorf("got %+v and %v", job, err)
	}
	if err := client.Delete(ctx, id); err != nil {
		t.Fatal(err)
	}
	if _, err := client.Result(ctx, id, nil); !errors.Is(err, ErrNoJob) {
		t.Errorf("a deleted job gives %v", err)
	}
}

func TestRunCancelsAJobThatNobodyAwaits(t *testing.T) {
	client := newTestClient(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := client.Run(ctx, Request{Systems: []System{endless}, Options: Options{Progress: func(Job) { cancel() }}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	status, err := client.Status(t.Context())
	if err != nil || len(status.Jobs) != 1 || status.Jobs[0].State != Cancelled {
		t.Errorf("got %+v and %v", status, err)
	}
}

func TestErrorsHaveTheirClass(t *testing.T) {
	for name, c := range map[string]struct {
		system  System
		options Options
		want    error
	}{
		"no polynomial":  {System{Text: []byte("2^x")}, Options{}, ErrInput},
		"unknown engine": {small, Options{Engine: "newton"}, ErrInput},
		"bad threads":    {small, Options{Threads: -1}, ErrInput},
		"bad form":       {small, Options{Form: []*big.Int{big.NewInt(1), big.NewInt(-1)}}, ErrInput},
		"nil in a form":  {small, Options{Form: make([]*big.Int, 2)}, ErrInput},
		"time limit":     {endless, Options{Timeout: time.Millisecond}, context.DeadlineExceeded},
	} {
		if answer, err := Solve(t.Context(), c.system, c.options); answer != nil || !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestWarningsReachTheCaller(t *testing.T) {
	var warnings []string
	options := Options{Warn: func(warning string) { warnings = append(warnings, warning) }}
	if _, err := Solve(t.Context(), System{Name: "comma", Text: []byte("x,y\n0\nx-1,2*y-3\n")}, options); err != nil {
		t.Fatal(err)
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "comma:3:") {
		t.Errorf("got %q", warnings)
	}
}
