package galois

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/galois"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/expr"
)

var withResolvent = job.Option[string]{Name: "resolvent", Usage: "add the Lagrange resolvent of an `EXPRESSION` in the roots r1, r2, .."}

const (
	// mostRoots have a name.
	mostRoots = 100
	// mostFactored is the highest degree of a resolvent that is factored. It has many
	// factors modulo every prime, which makes that the dearest part by far.
	mostFactored = 500
)

// An expression is a polynomial in the roots.
type expression struct{ *system.System }

func readExpression(in *kind.Input) (*expression, error) {
	roots := &system.System{Characteristic: in.Systems[0].Characteristic}
	for i := range mostRoots {
		roots.Variables = append(roots.Variables, fmt.Sprintf("r%d", i+1))
	}
	s, err := roots.ReadExpression(withResolvent.Name, []byte(withResolvent.Of(in.Options)), nil)
	if err != nil {
		return nil, err
	}
	if len(s.Degrees) == 0 || s.Degrees[0] == 0 || len(s.InequationDegrees) > 0 {
		return nil, errors.New("the expression of a resolvent must be a polynomial in the roots r1, r2 and so on, and not constant")
	}
	return &expression{s}, nil
}

// expand returns the terms as they were written. Over a prime field equal coefficients
// get equal integers, so that the same permutations fix them.
func (e *expression) expand(ctx context.Context) (theta expr.Sum, err error) {
	sums, err := e.Equations.ExpandExact(ctx)
	if err != nil {
		return nil, err
	}
	for _, t := range sums[0] {
		if t.Coefficient = expr.Mul(t.Coefficient, e.Factors[0]); e.Characteristic != 0 {
			residue, _ := field.New(e.Characteristic).FromRat(t.Coefficient)
			t.Coefficient = big.NewRat(int64(residue), 1)
		}
		if t.Coefficient.Sign() != 0 {
			theta = append(theta, t)
		}
	}
	return theta, nil
}

// resolvent takes the roots to be the values of the form at all the solutions.
func (e *expression) resolvent(ctx context.Context, d job.Driver, a *result.Answer) (*result.Resolvent, error) {
	r := new(result.Resolvent)
	format := func(r *result.Resolvent) func(*codec.Codec) {
		return func(c *codec.Codec) {
			codec.Integers(c, &r.Polynomial)
			codec.List(c, &r.Factors, codec.Integers)
		}
	}
	outputs, err := d.Pieces(ctx, job.Pieces{Name: "resolvent", Count: 1, Do: func(ctx context.Context, _ int) ([]byte, error) {
		r, err := e.compute(ctx, a)
		return codec.Encode(format(&r)), err
	}})
	if err != nil {
		return nil, err
	}
	return r, outputs.Each(ctx, func(output []byte) error { return codec.Decode(output, format(r)) })
}

// compute works over the integers also for a prime field: q is then monic, and the
// resolvent's coefficients are integer polynomials in those of q.
func (e *expression) compute(ctx context.Context, a *result.Answer) (r result.Resolvent, err error) {
	theta, err := e.expand(ctx)
	if err != nil {
		return r, err
	}
	if named := galois.RootsNamed(theta); named > a.Degree(0) {
		return r, job.BadInput("the expression has the root r%d, but the number of distinct solutions is %d", named, a.Degree(0))
	}
	q, separated := wholeQ(a)
	if !separated {
		return r, job.BadInput("a resolvent needs a form that separates the solutions, and GF(%d) has none", a.Characteristic)
	}
	if r.Polynomial, err = galois.Resolvent(ctx, q, theta); err != nil {
		return r, err
	}
	if r.Polynomial = zpoly.InField(r.Polynomial, a.Characteristic); len(r.Polynomial)-1 <= mostFactored {
		r.Factors, err = irreducibles(ctx, r.Polynomial, a.Characteristic)
	}
	return r, err
}

// wholeQ returns the product of the q of all components, and whether its roots are
// the distinct values of one form. Only over a small field may they not be.
func wholeQ(a *result.Answer) (zpoly.Poly, bool) {
	var parts []zpoly.Poly
	for _, c := range a.Components {
		if parts = append(parts, c.Q); !zpoly.Equal(c.Form, a.Components[0].Form) {
			return nil, false
		}
	}
	q := zpoly.InField(zpoly.Product(parts), a.Characteristic)
	if a.Characteristic == 0 {
		return q, true
	}
	k := field.New(a.Characteristic)
	return q, upoly.IsSquarefree(k, zpoly.Mod(k, q))
}
