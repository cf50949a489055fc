package kronecker

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// A run solves a problem with one set of random choices.
type run struct {
	*problem
	rng *rand.Rand
	// The equations that are not linear, with their indices and degrees, in the
	// order in which they are taken.
	equations      *system.Reduced
	order, degrees []int
	// The coordinates y are those of x = origin + sum of y[j] axes[j]. Round i
	// frees y[i] and takes on equation i; the later coordinates stay zero.
	origin []uint32
	axes   [][]uint32
	// form takes the value offset + y[j] for the last j.
	form   []uint32
	offset uint32
	// The equation of round i is the combination mix[i]. It is equation i alone
	// or, if mixed, plus later ones, which are then of no higher degree. They are
	// the outputs of later[i]; sofar[i] has the earlier ones too.
	mixed        bool
	mix          [][]uint32
	later, sofar []*system.Reduced

	// risk bounds the chance of a bad choice that has not shown.
	risk      float64
	dimension int
	// found holds the isolated solutions, and multiplicities sorts them.
	found          points
	multiplicities []upoly.Factor
	// last is the curve that gave them, unless it is a line.
	last *curve
}

// points is a finite set, with one point for each root of the modulus of ring.
// T is offset plus the last of the coordinates y that are free.
type points struct {
	ring *upoly.Quotient
	y    []upoly.Poly
}

// restrict keeps the points at the roots of q, which divides the modulus.
func (s points) restrict(q upoly.Poly) points {
	if q.Degree() == s.ring.Degree() {
		return s
	}
	part := points{ring: upoly.NewQuotient(s.ring.Field(), q)}
	for _, y := range s.y {
		part.y = append(part.y, part.ring.Reduce(y))
	}
	return part
}

func newRun(p *problem, mixed bool, rng *rand.Rand) *run {
	r := &run{problem: p, mixed: mixed, rng: rng, order: slices.Clone(p.nonlinear), dimension: -1}
	if mixed {
		slices.Reverse(r.order)
	}
	r.equations = p.all.Select(r.order...)
	for _, i := range r.order {
		r.degrees = append(r.degrees, p.allDegrees[i])
	}
	return r
}

func (r *run) solve(ctx context.Context) error {
	switch m := len(r.space.directions); {
	case r.inconsistent:
		return nil
	case len(r.degrees) == 0 && len(r.inequationDegrees) == 0 && m > 0:
		r.dimension = m
		return nil
	case m <= 1:
		return r.solveOnLine(ctx)
	}
	if err := r.draw(ctx); err != nil {
		return err
	}
	return r.rounds(ctx)
}

// draw makes the random choices.
func (r *run) draw(ctx context.Context) error {
	space := r.space.clone()
	for len(space.directions) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		form, value := r.f.RandomVector(r.rng, len(space.origin)), r.f.Random(r.rng)
		if axis := space.restrict(form, value); axis != nil {
			if r.axes = append(r.axes, axis); r.form == nil {
				r.form, r.offset = form, value
			}
		}
	}
	slices.Reverse(r.axes)
	r.origin = space.origin
	for i := range min(len(r.degrees), len(r.axes)) {
		row, end := make([]uint32, len(r.degrees)), i+1
		if r.mixed {
			end = len(row)
			copy(row[i:], r.f.RandomVector(r.rng, end-i))
		}
		row[i] = 1
		r.mix = append(r.mix, row)
		r.later, r.sofar = append(r.later, r.all.Select(r.order[i:end]...)), append(r.sofar, r.all.Select(r.order[:end]...))
	}
	return nil
}

func (r *run) rounds(ctx context.Context) error {
	if err := r.admit(0, 1); err != nil {
		return err
	}
	next, err := r.cutFirstAxis(ctx)
	if next == nil {
		return err
	}
	for i := 1; ; i++ {
		solutions, fibre, err := r.clean(ctx, next)
		if err != nil {
			return err
		}
		if i == len(r.axes) {
			return r.keepIsolated(ctx, next, solutions)
		}
		if len(solutions) > 1 {
			r.dimension = max(r.dimension, len(r.axes)-i)
		}
		// With fewer equations than coordinates, no point is isolated.
		if len(fibre) == 1 || r.dimension > 0 && len(r.degrees) < len(r.axes) {
			return nil
		}
		if len(upoly.GCD(r.f, fibre, next.multiple())) > 1 {
			return fmt.Errorf("a fibre has a multiple point: %w", errRedraw)
		}
		if err := r.admit(i, fibre.Degree()); err != nil {
			return err
		}
		if err := r.afford(ctx, i, fibre.Degree()); err != nil {
			return err
		}
		stage.Report(ctx, "Kronecker, equation %d of %d, degree %d", i+1, len(r.mix), fibre.Degree())
		if r.last, err = r.lift(ctx, next.restrict(fibre)); err != nil {
			return err
		}
		if next, err = r.intersect(ctx, r.last); err != nil {
			return err
		}
	}
}

// admit checks that the field can bear round i, on a curve of the given degree,
// and adds the round's risk.
//
// T must separate the new points. That fails with a chance of at most count^2/2p,
// and shows. What may not show is that the slice puts one of them at infinity, on
// an inequation, or on the next equation. Those are hypersurfaces, of some degree
// z in all. The new variety meets them in a set of degree at most count*z, whose
// Chow form has that degree in each row of the slice; so by Schwartz and Zippel
// the chance is at most rows*count*z/p. The degrees are the true ones up to the
// first round that goes wrong, and that round alone accounts for the error.
func (r *run) admit(i, degree int) error {
	count, hazards := float64(degree), 1.0
	if i < len(r.degrees) {
		count *= float64(r.degrees[i])
	}
	if i+1 < len(r.mix) {
		hazards += float64(r.degrees[i+1])
	}
	for _, d := range r.inequationDegrees {
		hazards += float64(d)
	}
	p, rows := float64(r.f.P), float64(max(len(r.axes)-i-1, 1))
	if r.risk += rows * count * hazards / p; r.risk > maxRisk || 2*count*count > p {
		return fmt.Errorf("%w: %d elements for %.0f points", ErrSmallField, r.f.P, count)
	}
	return nil
}

// shape is all of the outcome that does not depend on the random choices.
func (r *run) shape() string {
	shape := []int{r.dimension}
	for _, factor := range r.multiplicities {
		shape = append(shape, factor.Multiplicity, factor.Poly.Degree())
	}
	return fmt.Sprint(shape)
}

// reachesBezout reports whether so many points were found that none is missing.
func (r *run) reachesBezout() bool {
	count, bound := 0.0, 1.0
	for _, factor := range r.multiplicities {
		count += float64(factor.Poly.Degree())
	}
	for _, d := range r.degrees[:len(r.mix)] {
		bound *= float64(d)
	}
	return r.dimension == 0 && count == bound
}

// keep records the isolated solutions, given by factors of the modulus of s.
func (r *run) keep(s points, factors []upoly.Factor) {
	merged := map[int]upoly.Poly{}
	for _, factor := range factors {
		if q, ok := merged[factor.Multiplicity]; ok {
			factor.Poly = upoly.Mul(r.f, q, factor.Poly)
		}
		merged[factor.Multiplicity] = factor.Poly
	}
	for _, multiplicity := range slices.Sorted(maps.Keys(merged)) {
		r.multiplicities = append(r.multiplicities, upoly.Factor{Poly: merged[multiplicity], Multiplicity: multiplicity})
		r.found, r.dimension = s, max(r.dimension, 0)
	}
}

func (r *run) isolated() resolution.Isolated {
	result := resolution.Isolated{Dimension: r.dimension}
	for _, factor := range r.multiplicities {
		s := r.found.restrict(factor.Poly)
		w, derivative := r.place(s.y), upoly.Derivative(r.f, factor.Poly)
		for j, x := range w {
			w[j] = s.ring.Mul(x, derivative)
		}
		result.Parts = append(result.Parts, resolution.Part{
			Multiplicity: factor.Multiplicity,
			Resolution:   resolution.Resolution{Field: r.f, Form: r.form, Q: factor.Poly, W: w},
		})
	}
	return result
}

// place returns the coordinates x of the point whose first coordinates are y, in
// any ring whose sums are those of polynomials.
func (r *run) place(y []upoly.Poly) []upoly.Poly { return r.displace(r.origin, y) }

// displace is like place, from another origin.
func (r *run) displace(origin []uint32, y []upoly.Poly) []upoly.Poly {
	x, weights := make([]upoly.Poly, len(origin)), make([]uint32, len(y))
	for k := range x {
		for j := range y {
			weights[j] = r.axes[j][k]
		}
		x[k] = combination(r.f, origin[k], weights, y)
	}
	return x
}
