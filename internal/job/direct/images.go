package direct

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

const (
	// winningLead is by how many surveys a shape must be ahead of every other, as on a cluster.
	winningLead = 2
	// maxSurveys bounds a vote.
	maxSurveys = 24
	// A plan is given up once the unlucky primes outnumber the others by maxUnlucky,
	// or after maxRefutations of its fractions. A job has maxPlans.
	maxUnlucky, maxRefutations, maxPlans = 8, 6, 4
)

var errBadPlan = errors.New("the survey's plan does not hold at other primes")

// A gathering is one step of images.
type gathering struct {
	seed uint64
	// used holds the primes that have been drawn, and checks is the source of those
	// that must be random.
	used   map[uint32]bool
	checks *crt.Primes

	plan     job.Plan
	sections []section
}

// A section is what has been gathered of one.
type section struct {
	witness *crt.Witness
	images  []modular.Image
	// floor is the number of bits to gather, whatever the witness says.
	floor int
}

func (s *section) enough() bool { return s.witness.Enough() && s.witness.Bits() >= s.floor }

// primes returns the function that draws the unused members of a sequence.
func (g *gathering) primes(sequence *crt.Primes) func() uint32 {
	next := 0
	return func() uint32 {
		for g.used[sequence.At(next)] {
			next++
		}
		g.used[sequence.At(next)] = true
		return sequence.At(next)
	}
}

func (d driver) Images(ctx context.Context, images job.Images) (*job.Reconstruction, error) {
	g := &gathering{seed: d.seed, used: map[uint32]bool{}, checks: crt.NewCheckPrimes(d.seed)}
	for range maxPlans {
		first, err := g.vote(ctx, images)
		if err != nil {
			return nil, err
		}
		if shape := g.plan.Shape(); g.plan.Advice().Final {
			return &job.Reconstruction{Shape: shape, Section: func(_ context.Context, s int) ([]modular.Fractions, error) {
				return shape.Sections[s].Fractions(first[s].Digits), nil
			}, Residues: func(_ context.Context, s int) ([]uint32, error) { return first[s].Digits, nil }}, nil
		}
		if found, err := g.reconstruct(ctx, first); !errors.Is(err, errBadPlan) {
			return found, err
		}
	}
	return nil, fmt.Errorf("giving up: %w", errBadPlan)
}

// vote sets the plan, and returns its images. Only the first prime suits lifting.
func (g *gathering) vote(ctx context.Context, images job.Images) ([]modular.Image, error) {
	type candidate struct {
		plan   job.Plan
		images []modular.Image
		votes  int
	}
	var candidates []*candidate
	draw, later := g.primes(crt.NewPrimes(g.seed, modular.SurveyStep)), g.primes(g.checks)
	for range maxSurveys {
		plan, found, err := images.Survey(ctx, draw())
		if draw = later; errors.Is(err, modular.ErrUnlucky) {
			continue
		} else if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(candidates, func(c *candidate) bool { return c.plan.Shape().Equal(plan.Shape()) })
		if i < 0 {
			i, candidates = len(candidates), append(candidates, &candidate{plan: plan, images: found})
		}
		c := candidates[i]
		c.votes++
		rivalled := slices.ContainsFunc(candidates, func(rival *candidate) bool { return rival != c && c.votes-rival.votes < winningLead })
		if plan.Advice().Conclusive || c.votes >= winningLead && !rivalled {
			g.plan = c.plan
			return c.images, nil
		}
	}
	return nil, fmt.Errorf("giving up: %d surveys do not agree on the shape of the answer", maxSurveys)
}

// reconstruct gathers images, from the first ones on, until their fractions are confirmed.
func (g *gathering) reconstruct(ctx context.Context, first []modular.Image) (*job.Reconstruction, error) {
	g.sections = make([]section, len(first))
	for i, image := range first {
		g.sections[i].witness = crt.NewWitness(image.Len())
		if err := g.extend(ctx, image); err != nil && !errors.Is(err, modular.ErrUnlucky) {
			return nil, err
		}
	}
	draw, check := g.primes(crt.NewPrimes(g.seed, g.plan.Advice().PrimeStep)), g.primes(g.checks)
	for range maxRefutations {
		if err := g.gather(ctx, draw); err != nil {
			return nil, err
		}
		switch found, err := g.confirmed(ctx, check()); {
		case errors.Is(err, modular.ErrUnlucky):
		case errors.Is(err, modular.ErrRefuted), errors.Is(err, crt.ErrInconsistent), errors.Is(err, crt.ErrShort):
			for i, s := range g.sections {
				g.sections[i].floor = 2 * s.witness.Bits()
			}
		default:
			return found, err
		}
	}
	return nil, errBadPlan
}

// gather goes from prime to prime until every section has enough.
func (g *gathering) gather(ctx context.Context, draw func() uint32) error {
	wanted := make([]bool, len(g.sections))
	for against := 0; against < maxUnlucky; {
		for i := range wanted {
			wanted[i] = g.plan.Shape().Sections[i].Len() > 0 && !g.sections[i].enough()
		}
		if !slices.Contains(wanted, true) {
			return nil
		}
		starts, err := g.plan.Solve(ctx, draw(), wanted)
		for i := 0; i < len(starts) && err == nil; i++ {
			err = g.extend(ctx, starts[i])
		}
		if errors.Is(err, modular.ErrUnlucky) {
			against++
		} else if against = max(against-1, 0); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return errBadPlan
}

// extend lifts an image as far as is wanted, and adds it to its section.
func (g *gathering) extend(ctx context.Context, image modular.Image) error {
	s, advice := &g.sections[image.Section], g.plan.Advice()
	if image.Len() == 0 {
		return nil
	}
	if advice.Exponent > 1 && advice.Lifts[image.Section] {
		// The witness is shown the digits in blocks, so that it stops at most an eighth late.
		sampler, look := crt.NewSampler(image.Len(), image.Prime), 4
		var err error
		image, err = g.plan.Lift(ctx, image, advice.Exponent, func(digit []uint32) bool {
			sample := sampler.Add(digit)
			if sample.Exponent < look {
				return false
			}
			look += 1 + look/8
			return s.witness.Add(sample) != nil || s.enough()
		})
		if err != nil {
			return err
		}
	}
	s.images = append(s.images, image)
	return s.witness.Add(crt.SampleOf(image))
}

// confirmed returns the fractions, if they pass their check modulo a prime.
func (g *gathering) confirmed(ctx context.Context, prime uint32) (*job.Reconstruction, error) {
	shape := g.plan.Shape()
	ranges, residues := make([][]crt.Range, len(g.sections)), make([][]uint32, len(g.sections))
	for i, s := range g.sections {
		if shape.Sections[i].Len() == 0 {
			continue
		}
		bound, _ := s.witness.Bound()
		whole, err := crt.Reconstruct(ctx, s.images, bound, 0, shape.Sections[i].Len())
		if err != nil {
			return nil, err
		}
		if residues[i], err = whole.Residues(prime); err != nil {
			return nil, err
		}
		ranges[i] = []crt.Range{whole}
	}
	return &job.Reconstruction{Shape: shape, Section: func(_ context.Context, s int) ([]modular.Fractions, error) {
		groups, err := crt.Join(shape.Sections[s], ranges[s])
		for i := range groups {
			groups[i].Numerators = slices.Clone(groups[i].Numerators)
		}
		return groups, err
	}}, g.plan.Confirm(ctx, prime, residues)
}
