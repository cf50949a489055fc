// Package client makes the requests of the client role. All of them outlast a
// change of leader: they are sent again until one answers or the context ends.
//
// An error that comes from a coordinator wraps a protocol.Code.
package client

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// idLength is enough characters that two jobs never meet by chance.
const idLength = 16

// A Client is safe for concurrent use.
type Client struct {
	conn   *nats.Conn
	reader answer.Reader
}

// New returns a client that asks through conn, reads answers from blobs, and
// knows the kinds that open does.
func New(conn *nats.Conn, blobs *store.Store, open job.Opener) *Client {
	c := &Client{conn: conn}
	c.reader = answer.Reader{Store: blobs, Open: open, Await: c.outcome}
	return c
}

// A Receipt acknowledges a job.
type Receipt struct {
	ID string
	// Warnings are the reader's remarks on the input.
	Warnings []string
}

// Submit reads the request, which fails with a *job.InputError if it is
// bad, and queues it. An empty id stands for a random one or, if terms.Resume
// is set, for one derived from the request. Submitting the same request under
// the same id again is harmless.
func (c *Client) Submit(ctx context.Context, id string, request job.Request, terms wire.Terms) (Receipt, error) {
	whole, warnings, err := c.reader.Prepare(ctx, request, terms)
	switch whole.Job = id; {
	case id == "" && terms.Resume:
		whole.Job = hex.EncodeToString(whole.Digest[:])[:2*idLength]
	case id == "":
		whole.Job = strings.ToLower(rand.Text()[:idLength])
	}
	for offset := 0; offset < whole.Size && err == nil; {
		var message any = whole.At(offset)
		if len(whole.Needs) > 0 {
			message = wire.Version2(message)
		}
		if offset, err = call[int](ctx, c, wire.VerbSubmit, message); offset < 0 {
			err = protocol.Errorf(protocol.Invalid, "the leader asks for a negative offset")
		}
	}
	return Receipt{ID: whole.Job, Warnings: warnings}, err
}

// Status describes the leader, the workers and all jobs, oldest first. While a
// job runs, its sub-jobs follow it.
func (c *Client) Status(ctx context.Context) (protocol.Status, error) {
	status, err := call[protocol.Status](ctx, c, protocol.VerbStatus, protocol.JobRequest{})
	for err == nil && status.More && len(status.Jobs) > 0 {
		var page protocol.Status
		after := status.Jobs[len(status.Jobs)-1].Serial
		page, err = call[protocol.Status](ctx, c, protocol.VerbStatus, protocol.JobRequest{After: after})
		status.Jobs, status.More = append(status.Jobs, page.Jobs...), page.More
	}
	status.Jobs = underParents(status.Jobs)
	return status, err
}

// underParents moves each sub-job under its parent.
func underParents(jobs []protocol.JobStatus) (ordered []protocol.JobStatus) {
	children := map[string][]protocol.JobStatus{}
	for _, job := range jobs {
		children[job.Parent] = append(children[job.Parent], job)
	}
	var list func(parent string)
	list = func(parent string) {
		jobs := children[parent]
		delete(children, parent)
		for _, job := range jobs {
			ordered = append(ordered, job)
			list(job.ID)
		}
	}
	list("")
	return ordered
}

// Job describes one job.
func (c *Client) Job(ctx context.Context, id string) (protocol.JobStatus, error) {
	status, err := ask[protocol.Status](ctx, c, protocol.VerbStatus, id)
	if err != nil {
		return protocol.JobStatus{}, err
	}
	if len(status.Jobs) != 1 {
		return protocol.JobStatus{}, protocol.Errorf(protocol.Invalid, "the leader describes %d jobs for one", len(status.Jobs))
	}
	return status.Jobs[0], nil
}

// Wait returns as soon as the job has ended, in whatever way.
func (c *Client) Wait(ctx context.Context, id string) (protocol.JobStatus, error) {
	outcome, err := c.outcome(ctx, id)
	return outcome.Status, err
}

// Cancel ends a job and frees its images. A job that has ended stays as it is.
func (c *Client) Cancel(ctx context.Context, id string) error {
	_, err := ask[struct{}](ctx, c, protocol.VerbCancel, id)
	return err
}

// Delete forgets a job that has ended and frees its storage. It succeeds if
// there is no such job.
func (c *Client) Delete(ctx context.Context, id string) error {
	_, err := ask[struct{}](ctx, c, protocol.VerbDelete, id)
	return err
}

// Result waits for a job, fetches its parts and assembles them. If the job has
// failed or was cancelled, the error is the *protocol.Error that says why. A
// part that was lost is computed again.
func (c *Client) Result(ctx context.Context, id string) (result.Result, error) {
	var backoff retry.Backoff
	for {
		fetched, err := c.reader.Follow(ctx, id, c.wait)
		var missing *store.MissingError
		if !errors.As(err, &missing) {
			return fetched, err
		}
		if _, err = call[struct{}](ctx, c, wire.VerbMend, protocol.JobRequest{Job: id, Object: missing.Object}); err != nil {
			return nil, err
		}
		if backoff.Wait(ctx) != nil {
			return nil, fmt.Errorf("%w: %w", context.Cause(ctx), missing)
		}
	}
}

// Outline is Result within a limit: see answer.Reader.Outline. It asks for
// nothing to be computed again.
func (c *Client) Outline(ctx context.Context, id string, limit int64) (result.Result, error) {
	outcome, err := c.outcome(ctx, id)
	if err != nil {
		return nil, err
	}
	return c.reader.Outline(ctx, outcome, limit)
}

func (c *Client) outcome(ctx context.Context, id string) (wire.Outcome, error) {
	return c.wait(ctx, wire.Wait{Job: id})
}

func (c *Client) wait(ctx context.Context, wait wire.Wait) (wire.Outcome, error) {
	return wire.Await(ctx, c.conn, protocol.ClientPrefix+wire.VerbWait, wait)
}

func ask[T any](ctx context.Context, c *Client, verb, id string) (value T, err error) {
	if err := protocol.CheckName(id); err != nil {
		return value, err
	}
	return call[T](ctx, c, verb, protocol.JobRequest{Job: id})
}

func call[T any](ctx context.Context, c *Client, verb string, request any) (T, error) {
	return protocol.Call[T](ctx, c.conn, protocol.ClientPrefix+verb, request)
}
