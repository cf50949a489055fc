package images

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// Sketch returns the components that Describe would. If they are too large to hold,
// it defers their numerators (result.Defer), and reports so. If they are for a
// result, those are in lowest terms and outlast the job; else they need not.
func (o *Outcome) Sketch(ctx context.Context, forResult bool) (components []result.Component, deferred bool, err error) {
	if o.found.ByGroups == nil {
		whole, err := o.Describe(ctx)
		if err != nil {
			return nil, false, err
		}
		return whole.Components, false, nil
	}
	fetch, err := o.found.ByGroups(ctx, forResult)
	if err != nil {
		return nil, false, err
	}
	components = o.Outline().Components
	times := zpoly.Times
	if forResult {
		times = zpoly.LowestTerms
	}
	for section, c := range o.layout.components {
		m := &components[section]
		q, err := fetch(ctx, section, 0)
		if err == nil {
			m.Q, err = clearDenominator(ctx, q)
		}
		if err != nil {
			return nil, false, err
		}
		whole := m.Q
		result.Defer(m, func(ctx context.Context, variable int) (modular.Fractions, error) {
			return o.problem.numerator(ctx, c, whole, variable, times, func(group int) (modular.Fractions, error) { return fetch(ctx, section, group) })
		})
	}
	return components, true, nil
}

// Kept returns what build makes of an outcome, and keeps it for later replays and
// other pieces, as job.Assembled does.
func Kept[T any](o *Outcome, build func() (T, error)) (T, error) {
	return job.Assembled(o.found, build)
}

// clearDenominator returns the primitive multiple of a monic Q, which lacks its
// leading 1. It may change the list of numerators.
func clearDenominator(ctx context.Context, q modular.Fractions) ([]*big.Int, error) {
	err := zpoly.LowestTerms(ctx, &q, one)
	return append(slices.Clip(q.Numerators), q.Denominator), err
}

// numerator returns the W of a variable, given the primitive Q and the groups of its
// component. Clearing the denominator of Q multiplied Q' by its leading coefficient,
// so W is multiplied too; as a rule that only cancels the denominator of W, and
// the numerators stay as they are.
func (p *Problem) numerator(ctx context.Context, c componentLayout, q []*big.Int, variable int,
	times func(context.Context, *modular.Fractions, *big.Int) error, group func(int) (modular.Fractions, error),
) (w modular.Fractions, err error) {
	switch implied := c.implied(); {
	case variable == implied:
		w = modular.Fractions{Numerators: make([]*big.Int, c.degree), Denominator: one}
		err = parallel.For(ctx, c.degree, func(_, j int) { w.Numerators[j] = new(big.Int).Mul(q[j], big.NewInt(int64(j-c.degree))) })
		if err == nil {
			w.Numerators = zpoly.Trim(p.inField(w.Numerators))
		}
		return w, err
	case implied >= 0 && variable > implied:
		variable--
	}
	if w, err = group(1 + variable); err == nil {
		err = times(ctx, &w, zpoly.Lead(q))
	}
	w.Numerators = zpoly.Trim(w.Numerators)
	return w, err
}
