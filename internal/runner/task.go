package runner

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// alwaysInline is the size of an output that is no larger than a reference to it.
const alwaysInline = 128

// A task is an assignment being carried out. Its Inline is what is left of that allowance.
type task struct {
	wire.Assignment
	config        *Config
	watches       *watches
	shortOfMemory func() bool
	began         time.Time
	problem       *job.Problem
	plan          job.Plan
}

func (t *task) do(ctx context.Context) (wire.Report, error) {
	var (
		err error
		do  func(context.Context) (wire.Report, error)
	)
	switch t.Task.Kind {
	case wire.Reconstruct:
		return t.reconstruct(ctx)
	case wire.Survey:
		do = t.survey
	case wire.Gather:
		do = t.gather
	case wire.Audit:
		do = t.audit
	case wire.Confirm:
		do = t.confirm
	case wire.Advance:
		do = t.advance
	case wire.Pieces:
		do = t.pieces
	default:
		return wire.Report{}, fmt.Errorf("this worker knows no task of the kind %q", t.Task.Kind)
	}
	if t.problem, err = answer.Problem(ctx, t.config.Store, t.Request); err == nil && t.Plan.Size > 0 {
		t.plan, err = t.memoPlan(ctx, t.Plan, func() (job.Plan, error) {
			data, err := t.config.Store.Take(ctx, t.Plan)
			if err != nil {
				return nil, err
			}
			images, err := t.images(ctx)
			if err != nil {
				return nil, err
			}
			return images.ParsePlan(data)
		})
	}
	if err != nil {
		return wire.Report{}, err
	}
	return do(ctx)
}

// images returns the first step of the job.
func (t *task) images(ctx context.Context) (job.Images, error) {
	step, err := job.Next(ctx, t.problem, nil)
	if err == nil && step.Images == nil {
		err = errors.New("the job does not begin with images")
	}
	return step.Images, err
}

// memoPlan keeps a plan for this request alone. Two requests can have plans of
// the same bytes, but a plan in use gathers data from its problem.
func (t *task) memoPlan(ctx context.Context, blob wire.Blob, build func() (job.Plan, error)) (job.Plan, error) {
	blob.Digest = sha256.Sum256(append(blob.Digest[:], t.Request.Digest[:]...))
	return store.Memo(ctx, t.config.Store, blob, build)
}

// put makes a blob of an output.
func (t *task) put(ctx context.Context, data []byte) (wire.Blob, error) {
	if len(data) <= max(t.Inline, alwaysInline) {
		t.Inline -= len(data)
		return store.Inline(data), nil
	}
	var backoff retry.Backoff
	for since := time.Now(); ; {
		blob, err := t.config.Store.Put(ctx, t.Task.ID, data)
		if !errors.Is(err, protocol.Unavailable) || time.Since(since) >= t.config.StoragePatience {
			return blob, err
		}
		stage.Report(ctx, "waiting for room in the store")
		if err := backoff.Wait(ctx); err != nil {
			return blob, err
		}
	}
}

// verdict sorts out the errors that are no failure of the job.
func verdict(err error) (wire.Report, error) {
	switch {
	case errors.Is(err, modular.ErrRefuted), errors.Is(err, crt.ErrInconsistent), errors.Is(err, crt.ErrShort):
		return wire.Report{Refuted: true}, nil
	case errors.Is(err, modular.ErrUnlucky):
		return wire.Report{Unlucky: 1}, nil
	}
	return wire.Report{}, err
}

func (t *task) survey(ctx context.Context) (wire.Report, error) {
	step, err := t.images(ctx)
	if err != nil {
		return wire.Report{}, err
	}
	plan, images, err := step.Survey(ctx, t.Task.Primes[0])
	if err != nil {
		return verdict(err)
	}
	finding := &wire.Finding{Advice: plan.Advice(), Rounds: true}
	report := wire.Report{Finding: finding}
	if finding.Shape, err = t.put(ctx, protocol.Encode(plan.Shape())); err != nil {
		return report, err
	}
	for _, image := range images {
		t.inspect(ctx, image)
		sample := crt.Sample{Prime: image.Prime, Exponent: 1}
		if !plan.Advice().Final {
			sample = crt.SampleOf(image)
		}
		batch, err := pack(ctx, []modular.Image{image}, []crt.Sample{sample}, t.put)
		if err != nil {
			return report, err
		}
		finding.Lengths, report.Batches = append(finding.Lengths, image.Len()), append(report.Batches, batch)
	}
	if plan.Advice().Final {
		return report, nil
	}
	data, err := plan.MarshalBinary()
	if err != nil {
		return report, err
	}
	if finding.Plan, err = t.put(ctx, data); err == nil {
		t.config.Store.Forget(finding.Plan)
		_, err = t.memoPlan(ctx, finding.Plan, func() (job.Plan, error) { return plan, nil })
	}
	return report, err
}

// inspect reports whether the image may have been changed.
func (t *task) inspect(ctx context.Context, image modular.Image) bool {
	if t.config.Inspect != nil {
		t.config.Inspect(ctx, t.Task, image)
	}
	return t.config.Inspect != nil
}
