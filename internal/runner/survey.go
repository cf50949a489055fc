package runner

import (
	"context"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/direct"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// surveysPerTrial is how many times its survey a step takes at the least. A
// trial that has less time than that is not begun.
const surveysPerTrial = 4

// survey returns the output of the whole step, if that was to be had before the
// trial ended, and else the report of a survey.
func (t *task) survey(ctx, trial context.Context, step job.Images) (report wire.Report, whole *wire.Images, err error) {
	began := t.now()
	plan, images, err := step.Survey(ctx, t.Task.Primes[0])
	if err != nil {
		report, err = verdict(err)
		return report, nil, err
	}
	for _, image := range images {
		t.inspect(ctx, image)
	}
	advice, mayFinish := plan.Advice(), t.Task.Budget > 0
	settled := advice.Final && advice.Conclusive
	if mayFinish && !settled && surveysPerTrial*t.since(began) < t.Task.Budget {
		// The driver's first prime is the task's, as both derive from the seed. Whatever
		// goes wrong here, the stages will meet again and deal with.
		if found, err := direct.NewDriver(t.config.Open, t.Seed).Images(trial, surveyed{step, t.Task.Primes[0], plan, images}); err == nil {
			whole, err = t.record(ctx, found)
			return report, whole, err
		}
	}
	report, err = t.reportSurvey(ctx, plan, images)
	if err == nil && mayFinish && settled {
		whole = &wire.Images{Shape: report.Finding.Shape, Final: true}
		for _, batch := range report.Batches {
			whole.Parts = append(whole.Parts, batch.Stripes...)
		}
	}
	return report, whole, err
}

func (t *task) reportSurvey(ctx context.Context, plan job.Plan, images []modular.Image) (wire.Report, error) {
	shape, err := t.put(ctx, protocol.Encode(plan.Shape()))
	if err != nil {
		return wire.Report{}, err
	}
	finding := &wire.Finding{Shape: shape, Advice: plan.Advice(), Continues: true}
	report := wire.Report{Finding: finding}
	for _, image := range images {
		sample := crt.Sample{Prime: image.Prime, Exponent: 1}
		if !finding.Advice.Final {
			sample = crt.SampleOf(image)
		}
		batch, err := pack(ctx, []modular.Image{image}, []crt.Sample{sample}, t.stripes([]modular.Image{image}), t.put)
		if err != nil {
			return report, err
		}
		finding.Lengths, report.Batches = append(finding.Lengths, image.Len()), append(report.Batches, batch)
	}
	if finding.Advice.Final {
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

// surveyed is a step whose survey at one prime is already done.
type surveyed struct {
	job.Images
	prime  uint32
	plan   job.Plan
	images []modular.Image
}

func (s surveyed) Survey(ctx context.Context, prime uint32) (job.Plan, []modular.Image, error) {
	if prime == s.prime {
		return s.plan, s.images, nil
	}
	return s.Images.Survey(ctx, prime)
}

// record stores a reconstruction over Q, with one part for each run of groups
// that share their denominator.
func (t *task) record(ctx context.Context, found *job.Reconstruction) (whole *wire.Images, err error) {
	whole = &wire.Images{Final: len(found.Shape.Sections) == 0}
	if whole.Shape, err = t.put(ctx, protocol.Encode(found.Shape)); err != nil {
		return nil, err
	}
	for section := range found.Shape.Sections {
		groups, err := found.Section(ctx, section)
		for start := 0; len(groups) > 0 && err == nil; {
			run := crt.Range{Start: start, Denominator: groups[0].Denominator}
			for ; len(groups) > 0 && groups[0].Denominator.Cmp(run.Denominator) == 0; groups = groups[1:] {
				run.Numerators = append(run.Numerators, groups[0].Numerators...)
			}
			part := wire.Part{Range: wire.Range{Section: section, From: start, To: start + len(run.Numerators)}}
			data, _ := run.MarshalBinary() // which cannot fail
			part.Blob, err = t.put(ctx, data)
			whole.Parts, start = append(whole.Parts, part), part.Range.To
		}
		if err != nil {
			return nil, err
		}
	}
	return whole, nil
}
