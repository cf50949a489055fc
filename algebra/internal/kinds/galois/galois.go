// Package galois is the kind that finds the Galois group of each irreducible
// component of a finite set. A sub-job solves the system; then one round of pieces
// factors the resolution, and another finds the groups of the factors.
package galois

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/galois"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.Groups.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "galois", Inputs: []string{"FILE"},
		Short: "Find the Galois group of each component of a finite set",
		Long: `Find the Galois group of a polynomial, or of each irreducible component of finitely
many solutions: every group up to degree 11, and the symmetric and alternating
groups of any degree.`,
		Example: `  echo 'x^5 - 5x + 12' | geores galois -
  echo 'x^4 - 5x^2 + 1' | geores galois - --resolvent 'r1*r2 + r3*r4'`,
		Options: []job.Flag{withResolvent, kind.Certify, kind.Form},
	},
	Open: open,
}

// mostPieces share the groups, so that a thousand rational points are not as many tasks.
const mostPieces = 64

type steps struct {
	in *kind.Input
	// theta is nil unless a resolvent is wanted.
	theta *expression
}

func open(in *kind.Input) (_ job.Steps, err error) {
	s := steps{in: in}
	if withResolvent.In(in.Options) {
		s.theta, err = readExpression(in)
	}
	return s.run, err
}

func (s steps) run(ctx context.Context, d job.Driver) (job.Finish, error) {
	a, err := s.solve(ctx, d)
	if err != nil {
		return nil, err
	}
	found := &result.Groups{Variables: a.Variables, Characteristic: a.Characteristic, Evidence: a.Evidence}
	if s.theta != nil {
		if found.Resolvent, err = s.theta.resolvent(ctx, d, a); err != nil {
			return nil, err
		}
	}
	if a.Dimension < 0 {
		return job.Ready(found), nil
	}
	if found.Groups, err = components(ctx, d, a); err != nil {
		return nil, err
	}
	count := min(len(found.Groups), mostPieces)
	outputs, err := d.Pieces(ctx, job.Pieces{Name: "Galois groups", Count: count, Do: func(ctx context.Context, piece int) ([]byte, error) {
		var share []result.Group
		for i := piece; i < len(found.Groups); i += count {
			g, err := s.identify(ctx, found.Groups[i])
			if err != nil {
				return nil, err
			}
			share = append(share, g)
		}
		return codec.Encode(groups(&share)), nil
	}})
	return func(ctx context.Context) (_ result.Result, err error) {
		whole := *found
		whole.Groups, err = gather(ctx, outputs)
		if slices.ContainsFunc(whole.Groups, func(g result.Group) bool { return g.Grade != result.Proved }) {
			whole.Evidence.Genuine = result.Probable
		}
		return &whole, err
	}, err
}

// solve returns the finite set. For one variable its proof costs next to nothing.
func (s steps) solve(ctx context.Context, d job.Driver) (*result.Answer, error) {
	options := kind.Roots.With(nil, string(result.NoRoots))
	options = kind.Certify.With(options, kind.Certify.Of(s.in.Options) || len(s.in.Systems[0].Variables) == 1)
	if kind.Form.In(s.in.Options) {
		options = kind.Form.With(options, kind.Form.Of(s.in.Options))
	}
	outcomes, err := d.Jobs(ctx, job.Jobs{Name: "solutions", Requests: []job.Request{s.in.Sub("solve", options)}})
	if err != nil {
		return nil, err
	}
	a, err := job.ResultOf[*result.Answer](ctx, outcomes[0])
	switch {
	case err != nil:
	case a.Dimension > 0:
		err = job.BadInput("Galois groups exist only for finitely many solutions, and these make a set of dimension %d", a.Dimension)
	case slices.ContainsFunc(a.Components, result.Component.Bare):
		err = job.BadInput("no linear form over GF(%d) tells the points of one component apart; add an unknown that does", a.Characteristic)
	}
	return a, err
}

// components returns a blank group for each irreducible factor of an answer.
func components(ctx context.Context, d job.Driver, a *result.Answer) ([]result.Group, error) {
	outputs, err := d.Pieces(ctx, job.Pieces{Name: "factors", Count: len(a.Components), Do: func(ctx context.Context, i int) ([]byte, error) {
		c := a.Components[i]
		factors, err := irreducibles(ctx, c.Q, a.Characteristic)
		var blanks []result.Group
		for _, q := range factors {
			blanks = append(blanks, result.Group{Form: c.Form, Q: q})
		}
		return codec.Encode(groups(&blanks)), err
	}})
	if err != nil {
		return nil, err
	}
	return gather(ctx, outputs)
}

// irreducibles returns the factors of f, each as often as it divides.
func irreducibles(ctx context.Context, f zpoly.Poly, characteristic uint32) (list []zpoly.Poly, err error) {
	if characteristic != 0 {
		k := field.New(characteristic)
		for _, factor := range upoly.Irreducibles(k, zpoly.Mod(k, f)) {
			list = append(list, slices.Repeat([]zpoly.Poly{zpoly.FromWords(factor.Poly)}, factor.Multiplicity)...)
		}
		return list, nil
	}
	factors, err := zpoly.Irreducibles(ctx, f)
	for _, factor := range factors {
		list = append(list, slices.Repeat([]zpoly.Poly{factor.Poly}, factor.Multiplicity)...)
	}
	return list, err
}

// identify fills in a blank group.
func (s steps) identify(ctx context.Context, g result.Group) (_ result.Group, err error) {
	found := galois.Cyclic(g.Degree())
	if s.in.Systems[0].Characteristic == 0 {
		found, err = galois.Of(ctx, g.Q, kind.Certify.Of(s.in.Options))
	}
	found.Form, found.Q = g.Form, g.Q
	return found, err
}

// gather returns the groups that some pieces have given, in order.
func gather(ctx context.Context, outputs job.Outputs) (all []result.Group, err error) {
	err = outputs.Each(ctx, func(output []byte) error {
		var share []result.Group
		err := codec.Decode(output, groups(&share))
		all = append(all, share...)
		return err
	})
	slices.SortFunc(all, func(a, b result.Group) int {
		if order := zpoly.Compare(a.Q, b.Q); order != 0 {
			return order
		}
		return slices.CompareFunc(a.Form, b.Form, (*big.Int).Cmp) // over a small field
	})
	return all, err
}

// groups is the format of the output of a piece.
func groups(list *[]result.Group) func(*codec.Codec) {
	return func(c *codec.Codec) {
		codec.List(c, list, func(c *codec.Codec, g *result.Group) {
			codec.Integers(c, &g.Form)
			codec.Integers(c, &g.Q)
			known := g.Order != nil
			if codec.Flag(c, &known); known {
				codec.Integer(c, &g.Order)
			}
			codec.Word(c, &g.Label)
			codec.Flag(c, &g.Solvable)
			codec.List(c, &g.Generators, codec.Word)
			codec.List(c, &g.CycleTypes, func(c *codec.Codec, lengths *[]int) { codec.List(c, lengths, codec.Number) })
			codec.Word(c, &g.Grade)
		})
	}
}
