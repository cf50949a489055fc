// Package closed finds the coordinates of roots that are rational or of degree
// two. Each form that it gives is proved; it may miss some in a large answer.
//
// On the roots of a factor f of q, a coordinate w/s satisfies a*x^2 + b*x + c = 0
// if, and only if, a*w^2 + b*w*s + c*s^2 is a multiple of f.
package closed

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

// The most bits of a q that is factored, and of one whose numerators are looked at.
const mostFactored, mostFetched = 1 << 17, 1 << 20

// A Finder keeps what it has found of the components of an answer over Q.
type Finder struct {
	components []result.Component
	mostDegree int
	factors    map[int][]factor
}

// A factor of q has, for each variable, what finds the form of its values up to
// the sign of the root. That is nil if there is no hope of one.
type factor struct {
	poly  zpoly.Poly
	forms []func() *Form
}

// NewFinder returns that of an answer. Where q has a higher degree than the one
// given, it finds only the coordinates that are the same at all the roots.
func NewFinder(a *result.Answer, mostDegree int) *Finder {
	return &Finder{a.Components, mostDegree, map[int][]factor{}}
}

// At returns the form of each coordinate of a root, or nil.
func (f *Finder) At(ctx context.Context, root result.Root) []*Form {
	forms := make([]*Form, len(root.Box))
	for i, x := range root.Box {
		if x.Re.IsExact() && x.Im.IsZero() {
			forms[i] = &Form{Rational: x.Re.Low}
		}
	}
	if !slices.Contains(forms, nil) {
		return forms
	}
	c := f.components[root.Component]
	if f.factors[root.Component] == nil {
		f.factors[root.Component] = f.factor(ctx, c)
	}
	factors := f.factors[root.Component]
	for k, candidate := range factors {
		owns := sync.OnceValue(func() bool { return isRootOf(factors, k, c.Form, root) })
		for i, find := range candidate.forms {
			if forms[i] == nil && find != nil && owns() && find() != nil {
				forms[i] = find().in(root.Box[i])
			}
		}
	}
	return forms
}

func (f *Finder) factor(ctx context.Context, c result.Component) (all []factor) {
	bits, ws := c.Degree()*zpoly.Height(c.Q), make([]result.Fractions, len(c.Form))
	for i := range ws {
		var err error
		if bits <= mostFetched {
			ws[i], err = result.Numerator(ctx, c, i)
		}
		if ws[i].Denominator == nil || err != nil {
			return []factor{} // the roots are shown by their digits
		}
	}
	var irreducibles []zpoly.Factor
	if c.Degree() <= f.mostDegree && bits <= mostFactored {
		irreducibles, _ = zpoly.Irreducibles(ctx, c.Q) // which only a context can stop
	}
	if irreducibles == nil {
		whole := factor{poly: c.Q}
		for _, w := range ws {
			whole.forms = append(whole.forms, sync.OnceValue(func() *Form { return constant(w.Numerators, c.Q, w.Denominator) }))
		}
		return []factor{whole}
	}
	slope := zpoly.Derivative(c.Q)
	for _, irreducible := range irreducibles {
		g := factor{irreducible.Poly, make([]func() *Form, len(ws))}
		for i, w := range ws {
			// The point of a linear factor is rational, and its box exact.
			if len(g.poly) > 2 && mayBeQuadratic(g.poly, w.Numerators, slope) {
				g.forms[i] = sync.OnceValue(func() *Form { return quadratic(g.poly, w.Numerators, zpoly.Scale(slope, w.Denominator)) })
			}
		}
		all = append(all, g)
	}
	return all
}

// constant returns w / (d*q') if that is a number. As a rule two residues show
// that it is not.
func constant(w, q zpoly.Poly, d *big.Int) *Form {
	if len(w) != len(q)-1 {
		return nil
	}
	k := screen
	slope := func(i int) uint32 { return k.Mul(k.FromBig(q[i+1]), uint32(i+1)) }
	above, below := k.FromBig(zpoly.Lead(w)), slope(len(w)-1)
	for i, c := range w {
		if k.Mul(k.FromBig(c), below) != k.Mul(slope(i), above) {
			return nil
		}
	}
	x := ratio(w, zpoly.Derivative(q))
	if x != nil {
		x.Rational.Quo(x.Rational, new(big.Rat).SetInt(d))
	}
	return x
}

var screen = field.New(1<<30 - 35)

// mayBeQuadratic reports whether 1, x and x^2 are dependent modulo a prime. If that
// is unlucky, a form is missed or some work is wasted.
func mayBeQuadratic(f, w, s zpoly.Poly) bool {
	k := screen
	if k.FromBig(zpoly.Lead(f)) == 0 {
		return false
	}
	ring := upoly.NewQuotient(k, upoly.Monic(k, zpoly.Mod(k, f)))
	above, below := ring.Reduce(zpoly.Mod(k, w)), ring.Reduce(zpoly.Mod(k, s))
	rows := []upoly.Poly{ring.Mul(above, above), ring.Mul(above, below), ring.Mul(below, below)}
	for i, pivot := range rows {
		if len(pivot) == 0 {
			return true
		}
		for j := i + 1; j < len(rows); j++ {
			if d := pivot.Degree(); d <= rows[j].Degree() {
				rows[j] = upoly.Trim(upoly.Accumulate(k, rows[j], pivot, k.Neg(k.Mul(rows[j][d], k.Inv(pivot[d])))))
			}
		}
	}
	return false
}

// quadratic returns the form of w/s at the roots of f, or nil.
func quadratic(f, w, s zpoly.Poly) *Form {
	r := remainders(f, w, s)
	if x := ratio(r[0], r[1]); x != nil {
		return x
	}
	r = remainders(f, zpoly.Mul(r[0], r[0]), zpoly.Mul(r[0], r[1]), zpoly.Mul(r[1], r[1]))
	// Once the top term of s^2 is eliminated from the other two, they must be proportional.
	top := len(r[2]) - 1
	without := func(g zpoly.Poly) (zpoly.Poly, *big.Rat) {
		c := new(big.Int)
		if top < len(g) {
			c = g[top]
		}
		return zpoly.Sub(zpoly.Scale(g, r[2][top]), zpoly.Trim(zpoly.Scale(r[2], c))), new(big.Rat).SetFrac(c, r[2][top])
	}
	square, u := without(r[0])
	linear, v := without(r[1])
	sum := ratio(square, linear)
	if sum == nil {
		return nil
	}
	// x^2 - u = sum * (x - v).
	return rootOf(sum.Rational, v.Sub(v.Mul(v, sum.Rational), u))
}

// ratio returns a/b, for a b that is not zero, if that is a number.
func ratio(a, b zpoly.Poly) *Form {
	switch {
	case len(a) == 0:
		return &Form{Rational: new(big.Rat)}
	case len(a) != len(b):
		return nil
	}
	x := new(big.Rat).SetFrac(zpoly.Lead(a), zpoly.Lead(b))
	if !zpoly.Equal(zpoly.Scale(a, x.Denom()), zpoly.Scale(b, x.Num())) {
		return nil
	}
	return &Form{Rational: x}
}

// remainders returns one and the same multiple of each polynomial's remainder by f.
func remainders(f zpoly.Poly, polys ...zpoly.Poly) []zpoly.Poly {
	for {
		length := len(slices.MaxFunc(polys, func(a, b zpoly.Poly) int { return len(a) - len(b) }))
		if length < len(f) {
			return polys
		}
		shifted := append(slices.Repeat([]*big.Int{new(big.Int)}, length-len(f)), f...)
		for i, g := range polys {
			if polys[i] = zpoly.Scale(g, zpoly.Lead(f)); len(g) == length {
				polys[i] = zpoly.Sub(polys[i], zpoly.Scale(shifted, zpoly.Lead(g)))
			}
		}
	}
}
