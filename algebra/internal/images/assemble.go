package images

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// An Outcome is the reconstruction of a problem. Its coefficients are fetched only
// by Describe.
type Outcome struct {
	problem *Problem
	layout  *layout
	found   *job.Reconstruction
}

// A Description is an outcome in normal form. It is shared, and must not be changed.
type Description struct {
	// Dimension is that of the locus, or -1 if it is empty.
	Dimension int
	// Components is sorted by dimension, then multiplicity.
	Components []result.Component
	// Lists holds those of each derivation, by its tag.
	Lists    map[string][]List
	Evidence result.Evidence
}

// A List is some derived polynomials, each over its least denominator.
type List struct {
	Label       []int
	Polynomials []result.Polynomial
}

var one = big.NewInt(1)

// Run has a driver do the problem, as one step.
func (p *Problem) Run(ctx context.Context, d job.Driver) (*Outcome, error) {
	found, err := d.Images(ctx, p)
	if err != nil {
		return nil, err
	}
	l, err := p.parseLayout(found.Shape)
	return &Outcome{p, l, found}, err
}

// Outline returns what follows from the shape alone: each Q has only its length,
// and there is no W and no list.
func (o *Outcome) Outline() *Description {
	p, l := o.problem, o.layout
	d := &Description{Dimension: l.dimension, Evidence: p.evidence(l)}
	for _, c := range l.components {
		if c.bare() {
			d.Components = append(d.Components, result.Component{Dimension: c.dimension, Multiplicity: c.multiplicity, BareDegree: c.degree})
			continue
		}
		m := result.Component{Dimension: c.dimension, Multiplicity: c.multiplicity, Form: p.inField(c.form), Q: make([]*big.Int, c.degree+1)}
		for _, row := range l.slice[:c.dimension] {
			m.Slice = append(m.Slice, p.inField(zpoly.FromWords(row)))
		}
		d.Components = append(d.Components, m)
	}
	return d
}

// Describe fetches the coefficients, and puts them in normal form.
func (o *Outcome) Describe(ctx context.Context) (*Description, error) {
	return job.Assembled(o.found, func() (*Description, error) {
		d := o.Outline()
		d.Lists = map[string][]List{}
		for section := range o.found.Shape.Sections {
			if err := o.add(ctx, d, section); err != nil {
				return nil, err
			}
		}
		return d, nil
	})
}

// Pack gives b the polynomials of the only section, a list. It reports false unless
// the result will only be written, and the field is finite.
func (o *Outcome) Pack(ctx context.Context, b *result.PackedBasis) (bool, error) {
	if !result.Streaming(ctx) || o.problem.Characteristic == 0 || o.found.Residues == nil || len(o.layout.lists) != 1 || len(o.layout.components) > 0 {
		return false, nil
	}
	residues, err := o.found.Residues(ctx, 0)
	if err != nil || len(residues) != o.found.Shape.Sections[0].Len() {
		return false, cmp.Or(err, job.ErrForeign)
	}
	o.layout.lists[0].Pack(b, residues)
	return true, nil
}

func (o *Outcome) add(ctx context.Context, d *Description, section int) error {
	groups, err := o.found.Section(ctx, section)
	switch {
	case err != nil:
		return err
	case !hasGroups(groups, o.found.Shape.Sections[section]):
		return job.ErrForeign
	case section < len(d.Components):
		return o.problem.fill(ctx, &d.Components[section], o.layout.components[section], groups)
	}
	if err := zpoly.AllLowestTerms(ctx, groups, one); err != nil {
		return err
	}
	l, derived := o.layout.list(section), o.problem.Derived
	variables := derived[slices.IndexFunc(derived, func(d Derivation) bool { return d.Tag == l.tag })].Variables
	d.Lists[l.tag] = append(d.Lists[l.tag], List{l.Label, l.Polynomials(variables, groups)})
	return nil
}

func hasGroups(groups []modular.Fractions, section modular.Section) bool {
	return slices.EqualFunc(groups, section.Groups, func(group modular.Fractions, length int) bool {
		return len(group.Numerators) == length && group.Denominator.Sign() > 0
	})
}

// evidence is that of a result without a proof. Over a finite field the survey
// has substituted the very points that are listed.
func (p *Problem) evidence(l *layout) result.Evidence {
	e := result.Likely()
	if p.Characteristic != 0 && slices.ContainsFunc(l.components, func(c componentLayout) bool { return !c.bare() }) && !p.Locus.Sampled() {
		if e.Genuine = result.Proved; p.reachesBezout(l) {
			e.Complete = result.Proved
		}
	}
	return e
}

// fill gives a component its polynomials.
func (p *Problem) fill(ctx context.Context, m *result.Component, c componentLayout, groups []modular.Fractions) (err error) {
	if c.bare() {
		return nil
	}
	if m.Q, err = clearDenominator(ctx, groups[0]); err != nil {
		return err
	}
	n := len(m.Form)
	m.W, m.Denominators = make([][]*big.Int, n), make([]*big.Int, n)
	inner := parallel.WithWidth(ctx, parallel.Width(ctx)/max(n, 1))
	return parallel.For(ctx, n, func(_, i int) {
		// An error is that of ctx, which For returns too.
		w, _ := p.numerator(inner, c, m.Q, i, zpoly.LowestTerms, func(group int) (modular.Fractions, error) { return groups[group], nil })
		m.W[i], m.Denominators[i] = w.Numerators, w.Denominator
	})
}

func (p *Problem) inField(row []*big.Int) []*big.Int { return zpoly.InField(row, p.Characteristic) }

// Steps returns those of a job that is this problem alone, with the result that
// finish makes of its description.
func (p *Problem) Steps(finish func(*Description) result.Result) job.Steps {
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		outcome, err := p.Run(ctx, d)
		return func(ctx context.Context) (result.Result, error) {
			whole, err := outcome.Describe(ctx)
			if err != nil {
				return nil, err
			}
			return finish(whole), nil
		}, err
	}
}
