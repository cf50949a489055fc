package worker

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/geores/geores/internal/algebra/modular"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/protocol"
	"github.com/geores/geores/internal/protocol/store"
)

// maxUnlucky primes end a task, so that the leader soon hears of a bad plan.
const maxUnlucky = 8

// A harvest is what a task has gathered of one section.
type harvest struct {
	images  []modular.Image
	samples []crt.Sample
	// watched says that the section may stop early. Its watch starts from state.
	watched bool
	state   []byte
	watch   *crt.Watch
}

func (t *task) gather(ctx context.Context) (report protocol.Report, err error) {
	harvests := make([]harvest, len(t.plan.Shape.Sections))
	for _, watch := range t.Watch {
		harvests[watch.Section] = harvest{watched: true, state: watch.Data}
	}
	wanted := t.wanted()
	for i, prime := range t.Task.Primes {
		if i > 0 && time.Since(t.began) >= t.Task.Budget || report.Enough || report.Unlucky >= maxUnlucky {
			break
		}
		began := time.Now()
		starts, err := t.start(ctx, prime, wanted)
		report.SolveTime += (time.Since(began) - report.SolveTime) / time.Duration(i+1)
		for j := 0; j < len(starts) && err == nil; j++ {
			var enough bool
			enough, err = t.extend(ctx, &harvests[starts[j].Section], starts[j])
			wanted[starts[j].Section] = !enough
		}
		if errors.Is(err, modular.ErrUnlucky) {
			report.Unlucky++
		} else if err != nil {
			return verdict(err)
		}
		report.Enough = !slices.Contains(wanted, true)
	}
	for section, h := range harvests {
		if len(h.images) > 0 {
			batch, err := pack(ctx, h.images, h.samples, t.put)
			if err != nil {
				return report, err
			}
			report.Batches, harvests[section] = append(report.Batches, batch), harvest{}
		}
	}
	return report, nil
}

func (t *task) wanted() []bool {
	wanted := make([]bool, len(t.plan.Shape.Sections))
	for _, section := range t.Task.Sections {
		wanted[section] = true
	}
	return wanted
}

// start returns the images modulo a prime: a survey's if the task has them.
func (t *task) start(ctx context.Context, prime uint32, wanted []bool) (starts []modular.Image, err error) {
	if t.Task.Of == 0 {
		return t.problem.Solve(ctx, t.plan, prime, wanted)
	}
	for _, batch := range t.Batches {
		images, err := t.unpack(ctx, batch, protocol.Range{To: t.plan.Shape.Sections[batch.Section].Len()})
		if err != nil {
			return nil, err
		}
		starts = append(starts, images...)
	}
	return starts, nil
}

// extend lifts an image as far as is wanted and adds it to the harvest.
func (t *task) extend(ctx context.Context, h *harvest, image modular.Image) (enough bool, err error) {
	if h.watch != nil {
		h.watch.Next(image.Prime)
	} else if h.watch, err = crt.NewWatch(h.state, image.Len(), image.Prime); err != nil {
		return false, err
	}
	seen, began := 0, time.Now()
	see := func(digit []uint32) bool {
		seen++
		enough = h.watched && h.watch.Enough(digit)
		return enough || seen > 1 && t.Task.LiftBudget > 0 && time.Since(began) >= t.Task.LiftBudget
	}
	if t.Task.Exponent > 1 && t.plan.Advice.Lifts[image.Section] {
		if image, err = t.problem.Lift(ctx, t.plan, image, t.Task.Exponent, see); err != nil {
			return false, err
		}
	}
	for seen < image.Exponent {
		see(image.Digit(seen))
	}
	t.reap(ctx, h, image)
	return enough, ctx.Err()
}

func (t *task) reap(ctx context.Context, h *harvest, image modular.Image) {
	t.inspect(ctx, image)
	h.images, h.samples = append(h.images, image), append(h.samples, crt.SampleOf(image))
}

// audit computes a batch again, and reports it by its digests alone.
func (t *task) audit(ctx context.Context) (protocol.Report, error) {
	var h harvest
	for _, claimed := range t.Batches[0].Samples {
		starts, err := t.problem.Solve(ctx, t.plan, claimed.Prime, t.wanted())
		if err != nil {
			return verdict(err)
		}
		image := starts[0]
		if claimed.Exponent > 1 {
			if image, err = t.problem.Lift(ctx, t.plan, image, claimed.Exponent, nil); err != nil {
				return verdict(err)
			}
		}
		t.reap(ctx, &h, image)
	}
	batch, err := pack(ctx, h.images, h.samples, func(_ context.Context, data []byte) (protocol.Blob, error) {
		return protocol.Blob{Digest: store.Inline(data).Digest}, nil
	})
	return protocol.Report{Batches: []protocol.Batch{batch}}, err
}
