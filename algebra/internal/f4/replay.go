package f4

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
)

// Replay returns the basis of the same polynomials modulo another prime. It
// fails with modular.ErrUnlucky if a lead differs from the trace's, or a term,
// of the input too, lies outside the recorded supports. It assumes that the
// pairs which gave nothing give nothing again, so it is no independent check.
func (t *Trace) Replay(ctx context.Context, f *field.Field, polys []mpoly.Poly) (*Ideal, error) {
	a := arithmetic{field: f, work: unlimited()}
	defer a.release()
	runs := t.runs
	ideal, err := convert(mpoly.Ring{Field: f, Variables: t.variables, Order: t.order}, polys, t.direct, func(task task) (*Ideal, error) {
		r := runs[0]
		runs = runs[1:]
		return r.replay(ctx, &a, task)
	})
	if err != nil {
		return nil, err
	}
	ideal.Work = a.work.spent
	return ideal, nil
}

func unlucky(what string) error {
	return fmt.Errorf("%s unlike the F4 trace's: %w", what, modular.ErrUnlucky)
}

func (r *run) replay(ctx context.Context, a *arithmetic, t task) (*Ideal, error) {
	if len(t.polys) != len(r.inputs) {
		return nil, unlucky("a number of equations")
	}
	a.coefficients = nil
	for i, poly := range t.polys {
		coefficients, ok := r.align(a.field, poly, r.inputs[i])
		if !ok {
			return nil, unlucky("an equation with terms")
		}
		a.coefficients = append(a.coefficients, r.tail(coefficients))
	}
	o, err := r.eachInstruction(ctx, func(in instruction) error {
		rows, err := in.execute(ctx, a)
		if err != nil {
			return err
		}
		places := make([]uint32, in.free)
		for _, l := range in.layouts {
			coefficients, ok, err := l.gather(ctx, rows, places)
			if err != nil || !ok {
				return cmp.Or(err, unlucky("a support"))
			}
			a.coefficients = append(a.coefficients, coefficients)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return o.fill(t.ring, a.coefficients), nil
}

// align returns the coefficients of poly on a support, if that holds its terms.
func (r *run) align(f *field.Field, poly mpoly.Poly, support []uint64) ([]uint32, bool) {
	coefficients, scratch, next := make([]uint32, len(support)/r.words), make([]uint64, 0, r.words), 0
	for i, c := range poly.Coefficients {
		if c == 0 {
			continue
		}
		if len(poly.Monomial(i)) != r.variables {
			return nil, false
		}
		m, err := r.pack(scratch, poly.Monomial(i))
		if err != nil {
			return nil, false
		}
		place, found := r.locate(m, support, next)
		if !found {
			return nil, false
		}
		coefficients[place], next = f.Add(coefficients[place], c), place+1
	}
	return coefficients, true
}

func (in *instruction) execute(ctx context.Context, a *arithmetic) ([]row, error) {
	if in.pivots == nil {
		return a.remainders(ctx, in.matrix, in.rows)
	}
	s := newSearch(len(in.pivots), a.field.P, uint64(a.field.P))
	s.alone = in.singles
	s.enter(in.matrix, in.rows, true)
	slabs, err := a.span(ctx, in.matrix, s, nil)
	if err != nil {
		return nil, err
	}
	rows, err := a.backSubstitute(ctx, in.free, slabs)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(rows, in.pivots, func(r row, pivot uint32) bool { return r.pivot == pivot }) {
		return nil, unlucky("leading monomials")
	}
	return rows, nil
}
