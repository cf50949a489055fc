package geores

import (
	"context"
	"sync"
	"time"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/client"
)

const (
	// progressPeriod also keeps a short job from ever being asked how it goes.
	progressPeriod = 250 * time.Millisecond
	// farewell bounds the attempt to cancel a job that nobody waits for any more.
	farewell = time.Second
)

// A Client runs jobs on a cluster. It is safe for concurrent use. Its calls
// outlast a change of leader: they try again until their context ends.
type Client struct {
	jobs *client.Client
	// threads bounds the cores that put a result together.
	threads int
	close   func() error
}

// Close ends the connection. The jobs go on.
func (c *Client) Close() error { return c.close() }

// Submit checks a request, queues it and returns the job's id. From then on the
// job does not depend on this client.
func (c *Client) Submit(ctx context.Context, request Request) (id string, err error) {
	return c.submit(ctx, request, false)
}

func (c *Client) submit(ctx context.Context, request Request, resume bool) (id string, err error) {
	terms, err := request.terms()
	if err != nil {
		return "", err
	}
	terms.Resume = resume
	receipt, err := c.jobs.Submit(ctx, "", request.problem(), terms)
	if err != nil {
		return "", classify(err)
	}
	request.Options.warn(receipt.Warnings)
	return receipt.ID, nil
}

func (o Options) warn(warnings []string) {
	for _, warning := range warnings {
		if o.Warn != nil {
			o.Warn(warning)
		}
	}
}

// Result waits for a job to end and returns its result, or why it has none.
// Unless nil, progress is called meanwhile, like Options.Progress.
func (c *Client) Result(ctx context.Context, id string, progress func(Job)) (Result, error) {
	defer watch(ctx, progress, func(ctx context.Context) (Job, error) { return c.Job(ctx, id) })()
	result, err := c.jobs.Result(parallel.WithWidth(ctx, c.threads), id)
	if err != nil {
		return nil, classify(err)
	}
	return result, nil
}

// watch shows progress, unless it is nil, how a job goes, until stop returns.
func watch(ctx context.Context, progress func(Job), describe func(context.Context) (Job, error)) (stop func()) {
	if progress == nil {
		return func() {}
	}
	var watcher sync.WaitGroup
	ctx, cancel := context.WithCancel(ctx)
	watcher.Go(func() {
		for ticks := time.Tick(progressPeriod); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				if job, err := describe(ctx); err == nil {
					progress(job)
				}
			}
		}
	})
	return func() { cancel(); watcher.Wait() }
}

// Run submits a request and waits for its result. If the wait ends first, it
// cancels the job.
func (c *Client) Run(ctx context.Context, request Request) (Result, error) {
	id, err := c.Submit(ctx, request)
	if err != nil {
		return nil, err
	}
	result, err := c.Result(request.Options.listening(ctx), id, request.Options.Progress)
	if err != nil {
		ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), farewell)
		defer stop()
		_ = c.Cancel(ctx, id) // at worst the job runs to its end unread
	}
	return result, err
}

// Cancel ends a job. One that has ended already stays as it is.
func (c *Client) Cancel(ctx context.Context, id string) error {
	return classify(c.jobs.Cancel(ctx, id))
}

// Delete forgets a job that has ended, and frees its storage. It succeeds if
// there is no such job.
func (c *Client) Delete(ctx context.Context, id string) error {
	return classify(c.jobs.Delete(ctx, id))
}

// Job describes one job.
func (c *Client) Job(ctx context.Context, id string) (Job, error) {
	status, err := c.jobs.Job(ctx, id)
	if err != nil {
		return Job{}, classify(err)
	}
	return newJob(status), nil
}

// Status describes the cluster and all its jobs.
func (c *Client) Status(ctx context.Context) (*Status, error) {
	status, err := c.jobs.Status(ctx)
	if err != nil {
		return nil, classify(err)
	}
	return newStatus(status), nil
}
