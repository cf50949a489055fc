package sampling

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

const (
	// maxStarts is seldom reached but in a field with few more elements than there are terms.
	maxStarts = 24
	// A source that can be lifted to Q gets liftAfter starts in its own field, if that has roomyField elements.
	liftAfter, roomyField = 2, 1 << 14
	// spareFailures is by how many the failed primes may outnumber the others, before the supports are doubted.
	spareFailures = 3
	// maxResidues bounds the terms times the primes: a gigabyte.
	maxResidues = 1 << 28
	// Lines serve up to lineVariables variables, and up to lineValues values.
	lineVariables, lineValues = 4, 1 << 27
)

// A state is how far the work has come.
type state struct {
	*Source
	// batches is what is wanted next. It is empty at the end.
	batches []batch
	// starts counts the attempts. In this one, draws counts the primes and failures those that were of no use.
	starts, draws, failures int
	// lifted tells that the work is over Q although the field is finite.
	lifted bool

	// search is at work until the supports are known, and has had so many rounds.
	search   *interpolate.Search
	rounds   int
	supports []mpoly.Poly
	images   []modular.Image
	// witness is rebuilt from the images.
	witness *crt.Witness
	// found holds the coefficients at the end.
	found crt.Range
}

func (w *state) overQ() bool { return w.Characteristic == 0 || w.lifted }

// draw returns a batch modulo the next prime, still without a design. After two
// starts the primes are no longer those that suit transforms, which are few.
func (w *state) draw() batch {
	b := batch{prime: w.Characteristic, draw: w.starts}
	if w.overQ() {
		b.prime = crt.NewPrimes(w.Seed+uint64(w.starts), max(uint32(modular.SurveyStep)>>(8*(w.starts/3)), 2)).At(w.draws)
	}
	w.draws++
	return b
}

// start forgets everything, and asks for the first values.
func (w *state) start(cause error) error {
	*w = state{Source: w.Source, starts: w.starts + 1, lifted: w.lifted}
	if !w.overQ() && w.LiftBelow > 0 {
		needed := max(w.LiftBelow, roomyField, 64*float64(w.Bounds.Total))
		w.lifted = float64(w.Characteristic) < needed || w.starts > liftAfter
	}
	switch {
	case w.starts > maxStarts && !w.overQ():
		return TooSmall(w.Characteristic)
	case w.starts > maxStarts:
		return fmt.Errorf("giving up after %d attempts to interpolate, the last of which ended in: %s", maxStarts, cause.Error())
	}
	b := w.draw()
	if w.HasLines {
		monomials := w.Bounds.Monomials()
		if b.lines = w.linesServe(monomials/2) && monomials*float64(w.Count) <= maxDense; b.lines {
			w.batches = []batch{w.withLines(b)}
			return nil
		}
	}
	var err error
	if w.search, err = interpolate.NewSearch(field.New(b.prime), w.Bounds, w.stream(b, forDesign)); err != nil {
		return w.explain(err)
	}
	b.design = w.search.Design
	w.batches = []batch{b}
	return nil
}

// TooSmall returns the refusal of a field in which random points are too often special.
func TooSmall(characteristic uint32) error {
	return job.BadInput("the field of %d elements is too small to find a result of this size from its values at random points; "+
		"use a larger prime, or the rationals", characteristic)
}

// explain makes a refusal of what no other random choices can mend.
func (s *Source) explain(err error) error {
	if errors.Is(err, interpolate.ErrSmallField) {
		if s.Characteristic != 0 && s.LiftBelow == 0 {
			return TooSmall(s.Characteristic)
		}
		err = &interpolate.TooLargeError{Degree: s.Bounds.Total}
	}
	if errors.As(err, new(*interpolate.TooLargeError)) {
		return &job.InputError{Err: err}
	}
	return err
}

// linesServe reports whether dense interpolation from lines is better than so many points.
func (s *Source) linesServe(points float64) bool {
	m, degree := len(s.Variables), s.Bounds.Total
	lines := interpolate.Lines(m, degree)
	return s.HasLines && m <= lineVariables && lines <= points && lines*float64(s.width(batch{lines: true})) <= lineValues
}

func (s *Source) withLines(b batch) batch {
	b.design = interpolate.Directions(field.New(b.prime), len(s.Variables), s.Bounds.Total, s.stream(b, forDesign))
	return b
}

// absorb takes the values of the batches, and sets the next ones.
func (w *state) absorb(ctx context.Context, outputs job.Outputs) error {
	batches, next := w.batches, 0
	w.batches = nil
	for _, b := range batches {
		values, after, err := w.gather(ctx, b, outputs, next)
		if next = after; err == nil && values.Rows == 0 {
			err = modular.ErrUnlucky
		} else if err == nil {
			err = w.take(ctx, b, values)
		}
		switch {
		case errors.Is(err, interpolate.ErrSmallField) && !w.overQ() && w.LiftBelow > 0:
			w.lifted = true
			return w.start(err)
		case errors.Is(err, modular.ErrUnlucky):
			if w.failures++; len(w.images) == 0 || w.failures >= len(w.images)+spareFailures {
				return w.start(err)
			}
		case err != nil:
			return w.explain(err)
		}
	}
	if w.search != nil {
		return nil
	}
	return w.conclude(ctx)
}

// take makes an image of the values of a batch, or goes on with the search.
func (w *state) take(ctx context.Context, b batch, values matrix.Dense) (err error) {
	f := field.New(b.prime)
	var polys []mpoly.Poly
	switch {
	case b.lines:
		polys, err = interpolate.FromLines(ctx, f, w.centre(f, b), w.Bounds.Total, b.design, values)
	case w.search == nil:
		polys, err = interpolate.Solve(ctx, f, w.supports, b.design, values)
	default:
		w.rounds++
		stage.Report(ctx, "finding the terms, variable %d of %d", min(w.search.Free+1, len(w.Variables)), len(w.Variables))
		if err = w.search.Absorb(ctx, f, values, w.stream(b, forDesign+w.rounds)); err == nil && w.search.Design != nil {
			b.design = w.search.Design
			w.batches = []batch{b}
			return w.checkRound(w.search)
		}
		polys, w.search = w.search.Polys, nil
	}
	if err == nil && (b.lines || w.supports == nil) {
		err = w.align(mpoly.Ring{Field: f, Variables: len(w.Variables)}, polys)
	}
	if err == nil && w.Normalize != nil {
		err = w.Normalize(f, polys)
	}
	if err != nil {
		return err
	}
	image := modular.Image{Prime: b.prime, Exponent: 1}
	for _, a := range polys {
		image.Digits = append(image.Digits, a.Coefficients...)
	}
	return w.add(image)
}

// align gives the polynomials the terms of the supports, which the first ones define.
func (w *state) align(ring mpoly.Ring, polys []mpoly.Poly) error {
	for j := range polys {
		polys[j] = ring.Normalize(polys[j])
	}
	if w.supports == nil {
		w.supports = slices.Clone(polys)
	}
	for j, support := range w.supports {
		a, k := polys[j], 0
		polys[j] = mpoly.Poly{Coefficients: make([]uint32, support.Len()), Exponents: support.Exponents}
		for i := range support.Len() {
			if k < a.Len() && slices.Equal(a.Monomial(k), support.Monomial(i)) {
				polys[j].Coefficients[i], k = a.Coefficients[k], k+1
			}
		}
		if k < a.Len() {
			return fmt.Errorf("a term vanishes modulo the first prime: %w", modular.ErrUnlucky)
		}
	}
	return nil
}

func (w *state) add(image modular.Image) error {
	if w.images = append(w.images, image); !w.overQ() || len(image.Digits) == 0 {
		return nil
	}
	if len(w.images)*len(image.Digits) > maxResidues {
		return job.BadInput("the result is too large: %d terms, with coefficients of over %d bits", len(image.Digits), 29*len(w.images))
	}
	if w.witness == nil {
		w.witness = crt.NewWitness(len(image.Digits))
	}
	return w.witness.Add(crt.SampleOf(image))
}

// conclude finds and confirms the coefficients, or else asks for more primes.
func (w *state) conclude(ctx context.Context) (err error) {
	first := w.images[0].Digits
	switch {
	case w.witness == nil:
		w.found = rangeOf(first)
	case !w.witness.Enough():
		stage.Report(ctx, "%d terms, %d primes", len(first), len(w.images))
		return w.explain(w.askForPrimes())
	default:
		bound, _ := w.witness.Bound()
		w.found, err = crt.Reconstruct(ctx, w.images, bound, 0, len(first))
	}
	if err == nil {
		err = w.confirm(ctx)
	}
	for _, doubt := range []error{modular.ErrRefuted, modular.ErrUnlucky, crt.ErrShort, crt.ErrInconsistent} {
		if errors.Is(err, doubt) {
			return w.start(err)
		}
	}
	w.images, w.witness = nil, nil
	return err
}

func rangeOf(residues []uint32) crt.Range {
	whole := modular.Section{Groups: []int{len(residues)}}.Fractions(residues)[0]
	return crt.Range{Numerators: whole.Numerators, Denominator: big.NewInt(1)}
}

// askForPrimes asks for a quarter more, so that at most that share is wasted.
func (w *state) askForPrimes() (err error) {
	count, longest := max(len(w.images)/4, 3-len(w.images), 1), 0
	if bits, known := w.witness.Missing(); known {
		count = max((bits+28)/29, 1)
	}
	for _, a := range w.supports {
		longest = max(longest, a.Len())
	}
	for range count {
		b := w.draw()
		if b.lines = w.linesServe(float64(longest)); b.lines {
			b = w.withLines(b)
		} else if b.design, err = interpolate.Fit(field.New(b.prime), len(w.Variables), w.supports, w.stream(b, forDesign)); err != nil {
			return err
		}
		w.batches = append(w.batches, b)
	}
	return nil
}
