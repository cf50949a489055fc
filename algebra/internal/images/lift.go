package images

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/geores/geores/algebra/internal/lift"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

const (
	// A lift saves solves at the price of memory. It may hold leastLiftBytes, and one
	// more byte for every workPerByte of a solve: touching a fresh byte costs about
	// half that. It may always reach leastLiftDigits, within mostLiftBytes or, if that
	// is more, the size of a dense matrix with a row for each point of its transforms.
	leastLiftBytes, mostLiftBytes = 32 << 20, 1280 << 20
	workPerByte                   = 40
	leastLiftDigits               = 64
	// maxExponent keeps a lost task cheap, and a lift's tables small.
	maxExponent = 2048
	// passWork is what any pass costs, whatever the system: fields, tables, slices.
	passWork = 2e5
	// coefficientWork is what a solve spends on each coefficient of a resolution
	// outside its linear algebra, which is most of a small solve.
	coefficientWork = 1.5e4
)

// Lift implements job.Plan.
func (p *plan) Lift(ctx context.Context, start modular.Image, exponent int, enough func(digit []uint32) bool) (modular.Image, error) {
	s, err := p.at(start.Prime)
	if err != nil {
		return modular.Image{}, err
	}
	section := start.Section
	if section < 0 || section >= len(p.shape.Sections) || start.Exponent != 1 || len(start.Digits) != p.shape.Sections[section].Len() {
		return modular.Image{}, job.ErrForeign
	}
	if enough != nil && enough(start.Digits) || exponent <= 1 ||
		section >= min(len(p.layout.components), len(p.advice.Lifts)) || !p.advice.Lifts[section] {
		return start, nil
	}
	c := p.layout.components[section]
	form, _ := smallForm(c.form)
	program := p.cuts[c.dimension].Systems[0].Equations
	lifter, err := lift.New(ctx, program, c.resolution(s.Field, start.Digits), form, exponent, s.Rng)
	if errors.Is(err, lift.ErrSingular) || errors.Is(err, lift.ErrUnsuitable) {
		return start, nil
	} else if err != nil {
		return modular.Image{}, err
	}
	stage.Report(ctx, "lifting %d points", c.degree)
	image := modular.Image{Section: section, Prime: start.Prime}
	var digit []uint32
	for image.Exponent < exponent {
		if digit, err = lifter.Next(ctx, digit[:0]); errors.Is(err, lift.ErrUnsuitable) {
			break // there are no more channels, on any machine
		} else if err != nil {
			return image, err
		}
		if i := c.implied(); i >= 0 {
			digit = slices.Delete(digit, (1+i)*c.degree, (2+i)*c.degree)
		}
		if cap(image.Digits)-len(image.Digits) < len(digit) {
			room := min(max(8*image.Exponent, 32), exponent) // so that few digits are copied
			image.Digits = append(make([]uint32, 0, room*len(digit)), image.Digits...)
		}
		image.Digits = append(image.Digits, digit...)
		if image.Exponent++; image.Exponent > 1 && enough != nil && enough(digit) {
			break
		}
	}
	return image, nil
}

// advise weighs lifting against plain primes, for each section that can lift.
func (p *Problem) advise(found *findings) modular.Advice {
	l := found.plan.layout
	a := modular.Advice{Lifts: make([]bool, len(found.vectors)), Exponent: 1, SolveWork: passWork + found.work, PrimeStep: lift.PrimeStep(1)}
	a.Final = p.Characteristic != 0 || !slices.ContainsFunc(found.vectors, func(v []uint32) bool { return len(v) > 0 })
	a.Conclusive = p.Characteristic != 0 || p.conclusive(l)
	if a.Final {
		return a
	}
	var total lift.Estimate
	room := float64(maxExponent)
	for _, t := range found.strata {
		solve := t.Cut.Work() + coefficientWork*float64(t.Points.Points()*(1+len(p.Variables)))
		a.SolveWork += solve
		a.PrimeStep = max(a.PrimeStep, min(2*lift.PrimeStep(t.Points.Points()), modular.SurveyStep))
		section, ok := p.liftable(l, t)
		if !ok {
			continue
		}
		c := l.components[section]
		cost := lift.Cost(t.Cut.Systems[0].Equations, c.degree)
		cost.BytesPerDigit += 4 * float64(c.section().Len())
		fits := digitsThatFit(cost, c.degree, solve)
		if k := cheapestExponent(cost, solve, fits); (solve+cost.Work(k))/float64(k) >= solve {
			continue
		}
		a.Lifts[section], room = true, min(room, fits) // the sections are lifted in turn
		total = lift.Estimate{
			Setup: total.Setup + cost.Setup, Digit: total.Digit + cost.Digit, Growth: total.Growth + cost.Growth,
			BytesPerDigit: max(total.BytesPerDigit, cost.BytesPerDigit),
		}
	}
	if slices.Contains(a.Lifts, true) {
		a.Exponent = cheapestExponent(total, a.SolveWork, room)
		a.LiftWork, a.DigitWork, a.CarryWork, a.DigitBytes = total.Setup, total.Digit, total.Growth/2, int64(total.BytesPerDigit)
	}
	return a
}

// liftable returns the section of a stratum whose points are all simple
// solutions of one system, if there is one.
func (p *Problem) liftable(l *layout, t locus.Stratum) (section int, ok bool) {
	section, end := l.stratum(t.Dimension)
	if p.NoLift || len(p.Locus) != 1 || section == end {
		return 0, false
	}
	c := l.components[section]
	_, small := smallForm(c.form)
	return section, small && lift.PrimeStep(c.degree) <= modular.SurveyStep && (t.Reduced || p.Points == WithMultiplicities && c.multiplicity == 1)
}

// cheapestExponent minimises the cost per digit of a solve and its lift, which
// is (solve + Setup)/k + Digit + k*Growth/2. A lift pays for its digits when it
// starts a block, so it ends with one: at a power of two, or half as much again.
func cheapestExponent(cost lift.Estimate, solve, most float64) int {
	best := math.Sqrt(2 * (solve + cost.Setup) / max(cost.Growth, 1))
	k := int(max(1, min(1.25*best, most)))
	unit := 1 << max(bits.Len(uint(k))-2, 0)
	return k / unit * unit
}

func digitsThatFit(cost lift.Estimate, degree int, solve float64) float64 {
	points := float64(lift.PrimeStep(degree))
	bytes := max(leastLiftBytes+solve/workPerByte, cost.Bytes+leastLiftDigits*cost.BytesPerDigit)
	return min((min(bytes, max(mostLiftBytes, 4*points*points))-cost.Bytes)/cost.BytesPerDigit, maxExponent)
}
