package runner

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

const (
	// maxUnlucky primes end a task, so that the leader soon hears of a bad plan.
	maxUnlucky = 8
	// A watch is shown new digits whenever the job has grown older by one part in
	// looksPerAge. So it stops under 1% late, and digits that are cheap come in blocks.
	looksPerAge = 64
	// Likewise the leader, by one part in previewsPerAge, but with all workers
	// together no more often than once in previewGap.
	previewsPerAge = 16
	previewGap     = 250 * time.Microsecond
	// overheadsPerLift is how many times the cost of its solve and its set-up a
	// lift may take, whatever its budget.
	overheadsPerLift = 3
	// A lift asks about memory whenever it has grown by liftStride bytes. One of
	// largeLift bytes is collected as soon as it ends.
	liftStride = 1 << 20
	largeLift  = 64 << 20
)

// A harvest is what a task has gathered of one section.
type harvest struct {
	images  []modular.Image
	samples []crt.Sample
	// watch, unless nil, may end the section early. It has seen the first shown
	// samples, when it last looked.
	watch             *crt.Watch
	shown             int
	looked, previewed time.Time
	enough            bool
}

// look shows the watch the new samples, and that of an unfinished lift if there is one.
func (t *task) look(h *harvest, unfinished ...crt.Sample) {
	if h.watch != nil && !h.enough {
		h.enough = h.watch.Enough(slices.Concat(h.samples[h.shown:], unfinished)...)
		h.shown, h.looked = len(h.samples), t.now()
	}
}

func (t *task) timeToLook(h *harvest) bool {
	now := t.now()
	return now.Sub(h.looked) >= (t.Age+now.Sub(t.began))/looksPerAge
}

// preview returns the samples so far if it is time to show them to the leader, or nil.
func (t *task) preview(h *harvest, section int, unfinished crt.Sample) *wire.Batch {
	if unfinished.Exponent < 2 || t.since(h.previewed) < max((t.Age+t.since(t.began))/previewsPerAge, time.Duration(t.Workers)*previewGap) {
		return nil
	}
	h.previewed, unfinished.Digits = t.now(), slices.Clone(unfinished.Digits)
	return &wire.Batch{Section: section, Samples: append(slices.Clip(h.samples), unfinished)}
}

func (t *task) gather(ctx context.Context) (report wire.Report, err error) {
	sections := t.plan.Shape().Sections
	harvests := make([]harvest, len(sections))
	for _, state := range t.Watch {
		key := watchKey{t.Task.Job, t.Plan.Digest, state.Section}
		if harvests[key.section].watch, err = t.watches.join(key, state.Data, sections[key.section].Len()); err != nil {
			return report, err
		}
		defer t.watches.leave(key)
	}
	if report.Unlucky, err = t.harvest(ctx, harvests); err != nil {
		return verdict(err)
	}
	report.Enough = true
	for _, section := range t.Task.Sections {
		h := &harvests[section]
		t.look(h)
		if report.Enough = report.Enough && h.enough; len(h.images) == 0 {
			continue
		}
		batch, err := pack(ctx, h.images, h.samples, t.stripes(h.images), t.put)
		if err != nil {
			return report, err
		}
		report.Batches, h.images = append(report.Batches, batch), nil
	}
	return report, nil
}

// harvest goes from prime to prime while there is time and need.
func (t *task) harvest(ctx context.Context, harvests []harvest) (unlucky int, err error) {
	wanted := t.wanted()
	for _, prime := range t.Task.Primes {
		began := t.now()
		starts, err := t.start(ctx, prime, wanted)
		solveTime := t.since(began)
		for i := 0; i < len(starts) && err == nil; i++ {
			h := &harvests[starts[i].Section]
			err = t.extend(ctx, h, starts[i], solveTime)
			wanted[starts[i].Section] = !h.enough
		}
		if errors.Is(err, modular.ErrUnlucky) {
			unlucky++
		} else if err != nil {
			return unlucky, err
		}
		if t.since(t.began) >= t.Task.Budget || !slices.Contains(wanted, true) || unlucky >= maxUnlucky {
			break
		}
	}
	return unlucky, nil
}

func (t *task) wanted() []bool {
	wanted := make([]bool, len(t.plan.Shape().Sections))
	for _, section := range t.Task.Sections {
		wanted[section] = true
	}
	return wanted
}

// start returns the images modulo a prime: a survey's if the task has them.
func (t *task) start(ctx context.Context, prime uint32, wanted []bool) (starts []modular.Image, err error) {
	if t.Task.Of == 0 {
		return t.plan.Solve(ctx, prime, wanted)
	}
	for _, batch := range t.Batches {
		images, err := t.unpack(ctx, batch, wire.Range{To: t.plan.Shape().Sections[batch.Section].Len()})
		if err != nil {
			return nil, err
		}
		starts = append(starts, images...)
	}
	return starts, nil
}

// extend lifts an image as far as is wanted and adds it to the harvest.
func (t *task) extend(ctx context.Context, h *harvest, image modular.Image, solveTime time.Duration) (err error) {
	sampler := crt.NewSampler(image.Len(), image.Prime)
	began, limit := t.now(), time.Duration(0)
	stop := func(digit []uint32) bool {
		sample := sampler.Add(digit)
		if t.timeToLook(h) {
			t.look(h, sample)
		}
		h.enough = h.enough || t.Workers > 1 && t.Task.Kind == wire.Gather && t.progress(image.Section, t.preview(h, image.Section, sample))
		if sample.Exponent == 2 && t.Task.LiftBudget > 0 {
			limit = max(t.Task.LiftBudget, overheadsPerLift*(solveTime+t.since(began)))
		}
		return h.enough || limit > 0 && t.since(began) >= limit || t.outgrown(sample.Exponent)
	}
	if t.Task.Exponent > 1 && t.plan.Advice().Lifts[image.Section] {
		if image, err = t.plan.Lift(ctx, image, t.Task.Exponent, stop); err != nil && !t.settlesFor(image, err) {
			return err
		}
		if int64(image.Exponent)*t.plan.Advice().DigitBytes >= largeLift {
			runtime.GC() // or the next lift would grow beside this one's remains
		}
	}
	sample := sampler.Sample()
	if t.inspect(ctx, image) || sample.Exponent != image.Exponent {
		sample = crt.SampleOf(image)
	}
	h.images, h.samples = append(h.images, image), append(h.samples, sample)
	// A new lift is dear, so it is not begun without a look.
	if image.Exponent > 1 || t.timeToLook(h) {
		t.look(h)
	}
	return ctx.Err()
}

// settlesFor reports whether a lift that ended in an error is good as far as it got.
func (t *task) settlesFor(image modular.Image, err error) bool {
	return t.Task.Kind == wire.Gather && image.Exponent > 0 && errors.As(err, new(*memory.ShortError))
}

// outgrown reports whether memory ends a lift at this exponent. An audit has to
// reach the one that was claimed.
func (t *task) outgrown(exponent int) bool {
	every := max(liftStride/max(t.plan.Advice().DigitBytes, 1), 1)
	return t.Task.Kind == wire.Gather && int64(exponent)%every == 0 && t.shortOfMemory()
}

// audit computes a batch again, and reports it by its digests alone.
func (t *task) audit(ctx context.Context) (wire.Report, error) {
	var h harvest
	for _, claimed := range t.Batches[0].Samples {
		starts, err := t.plan.Solve(ctx, claimed.Prime, t.wanted())
		if t.Task.Exponent = claimed.Exponent; err == nil {
			err = t.extend(ctx, &h, starts[0], 0)
		}
		if err != nil {
			return verdict(err)
		}
	}
	batch, err := pack(ctx, h.images, h.samples, len(t.Batches[0].Stripes), func(_ context.Context, data []byte) (wire.Blob, error) {
		return wire.Blob{Digest: store.Inline(data).Digest}, nil
	})
	return wire.Report{Batches: []wire.Batch{batch}}, err
}
