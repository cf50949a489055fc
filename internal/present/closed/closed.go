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

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/interval"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

// A q of a higher degree, or with more bits, is not factored: that would take a
// noticeable share of the time to solve the system.
const mostDegree, mostBits = 64, 1 << 17

// A Finder keeps what it has found of the components of an answer over Q.
type Finder struct {
	components []result.Component
	factors    map[int][]factor
}

// A factor of q has, for each variable, nil or the form of its values, up to the sign of the root.
type factor struct {
	poly  zpoly.Poly
	forms []*Form
}

// NewFinder returns that of an answer.
func NewFinder(a *result.Answer) *Finder { return &Finder{a.Components, map[int][]factor{}} }

// At returns the form of each coordinate of a root, or nil.
func (f *Finder) At(ctx context.Context, root result.Root) []*Form {
	forms := make([]*Form, len(root.Box))
	for i, x := range root.Box {
		if x.Re.IsExact() && x.Im.IsZero() {
			forms[i] = &Form{Rational: x.Re.Low}
		}
	}
	c := f.components[root.Component]
	if !slices.Contains(forms, nil) || len(c.Form) == 0 { // without a form, the box does not tell T
		return forms
	}
	if f.factors[root.Component] == nil {
		f.factors[root.Component] = factors(ctx, c)
	}
	if owner := owner(f.factors[root.Component], c.Form, root); owner != nil {
		for i, form := range owner.forms {
			if form != nil && forms[i] == nil {
				forms[i] = form.in(root.Box[i])
			}
		}
	}
	return forms
}

func factors(ctx context.Context, c result.Component) (all []factor) {
	small := c.Degree() <= mostDegree && c.Degree()*zpoly.Height(c.Q) <= mostBits
	irreducibles := []zpoly.Factor{{Poly: c.Q}}
	if small {
		if found, err := zpoly.Irreducibles(ctx, c.Q); err == nil {
			irreducibles = found
		}
	}
	for _, irreducible := range irreducibles {
		f := factor{irreducible.Poly, make([]*Form, len(c.Form))}
		for i := range f.forms {
			w, err := result.Numerator(ctx, c, i)
			switch {
			case err != nil: // the root is shown by its digits
			case !small:
				f.forms[i] = constant(w.Numerators, c.Q, w.Denominator)
			case len(f.poly) > 2: // or else the point is rational, and its box exact
				if s := zpoly.Scale(zpoly.Derivative(c.Q), w.Denominator); mayBeQuadratic(f.poly, w.Numerators, s) {
					f.forms[i] = quadratic(f.poly, w.Numerators, s)
				}
			}
		}
		all = append(all, f)
	}
	return all
}

// constant returns w / (d*q') if that is a number. As a rule one prime shows that it is not.
func constant(w, q zpoly.Poly, d *big.Int) *Form {
	if len(w) != len(q)-1 {
		return nil
	}
	k, top := screen, len(w)-1
	low, high := k.Mul(k.FromBig(w[0]), k.FromBig(q[top+1])), k.Mul(k.FromBig(w[top]), k.FromBig(q[1]))
	if k.Mul(low, uint32(top+1)) != high {
		return nil
	}
	return ratio(w, zpoly.Scale(zpoly.Derivative(q), d))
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
	case len(a) != len(b) || !zpoly.Equal(zpoly.Scale(a, zpoly.Lead(b)), zpoly.Scale(b, zpoly.Lead(a))):
		return nil
	}
	return &Form{Rational: new(big.Rat).SetFrac(zpoly.Lead(a), zpoly.Lead(b))}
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

const arithmetic = interval.Arithmetic(1024)

// owner returns the factor that a root belongs to, or nil if its box does not
// tell. The form maps that box to a region with one root of q.
func owner(factors []factor, form []*big.Int, root result.Root) *factor {
	a, zero := arithmetic, whole(new(big.Int))
	re, im := zero, zero
	for i, x := range root.Box {
		re = a.Add(re, a.Mul(whole(form[i]), a.Between(x.Re.Low, x.Re.High)))
		im = a.Add(im, a.Mul(whole(form[i]), a.Between(x.Im.Low, x.Im.High)))
	}
	var open []*factor
	for i, f := range factors {
		if len(factors) > 1 {
			if x, y := evaluate(f.poly, re, im); x.Sign() != 0 || y.Sign() != 0 {
				continue
			}
		}
		open = append(open, &factors[i])
	}
	if len(open) == 1 {
		return open[0]
	}
	for _, f := range open {
		low, _ := evaluate(f.poly, interval.Interval{Low: re.Low, High: re.Low}, zero)
		high, _ := evaluate(f.poly, interval.Interval{Low: re.High, High: re.High}, zero)
		if im.Low.Sign() == 0 && im.High.Sign() == 0 && low.Sign()*high.Sign() < 0 {
			return f
		}
	}
	return nil
}

func whole(n *big.Int) interval.Interval {
	x := new(big.Float).SetInt(n)
	return interval.Interval{Low: x, High: x}
}

// evaluate encloses the two parts of f(re + i*im).
func evaluate(f zpoly.Poly, re, im interval.Interval) (x, y interval.Interval) {
	a := arithmetic
	x, y, minusIm := whole(new(big.Int)), whole(new(big.Int)), a.Mul(im, whole(big.NewInt(-1)))
	for _, c := range slices.Backward(f) {
		x, y = a.Add(a.Add(a.Mul(x, re), a.Mul(y, minusIm)), whole(c)), a.Add(a.Mul(x, im), a.Mul(y, re))
	}
	return x, y
}
