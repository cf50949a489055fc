package algebraic

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// A fraction is a rational times powers of increasing atoms, whose exponents
// may be negative. As denominators stay factored, a sum has each factor once.
// Zero has no power.
type fraction struct {
	coefficient *big.Rat
	powers      []expr.Power
}

func rational(a, b int64) fraction { return fraction{coefficient: big.NewRat(a, b)} }

func power(atom expr.Atom, exponent int) fraction {
	return fraction{expr.One, []expr.Power{{Atom: atom, Exponent: exponent}}}
}

func (f fraction) negated() fraction { return fraction{expr.Neg(f.coefficient), f.powers} }

// checked returns a rational, if the field holds it.
func (t *translator) checked(c *big.Rat) fraction {
	if p := t.file.Characteristic; p != 0 && new(big.Int).Rem(c.Denom(), big.NewInt(int64(p))).Sign() == 0 {
		t.fail("division by zero: the characteristic %d divides a denominator", p)
	}
	return fraction{coefficient: c}
}

func (t *translator) product(factors ...fraction) fraction {
	c, all := expr.One, []expr.Power(nil)
	for _, f := range factors {
		c, all = expr.Mul(c, f.coefficient), append(all, f.powers...)
		t.checkSize(expr.Bits(c), 0)
	}
	if c.Sign() == 0 {
		return fraction{coefficient: c}
	}
	slices.SortFunc(all, func(a, b expr.Power) int { return cmp.Compare(a.Atom, b.Atom) })
	merged, degree := all[:0], 0
	for _, p := range all {
		if n := len(merged) - 1; n >= 0 && merged[n].Atom == p.Atom {
			merged[n].Exponent += p.Exponent
		} else {
			merged = append(merged, p)
		}
	}
	for _, p := range merged {
		degree += max(p.Exponent, 0) * t.Graph.Degree(p.Atom)
		t.checkSize(0, max(degree, -p.Exponent))
	}
	return fraction{c, slices.DeleteFunc(merged, func(p expr.Power) bool { return p.Exponent == 0 })}
}

// raise returns f^e, for e >= 1.
func (t *translator) raise(f fraction, e int) fraction {
	if e == 1 {
		return f
	}
	t.checkSize((expr.Bits(f.coefficient)-1)*e, 0)
	g := fraction{expr.Pow(f.coefficient, e), slices.Clone(f.powers)}
	for i := range g.powers {
		g.powers[i].Exponent *= e
	}
	return t.product(g)
}

func (t *translator) checkSize(bits, degree int) {
	if 3*bits > 10*syntax.MaxDigits || degree > syntax.MaxDegree {
		t.fail("as a polynomial, this exceeds the limit of 1,000,000 for the degree, or of 10,000,000 digits for a constant; check the exponents")
	}
}

// add returns the numerator and the denominator of a sum.
func (t *translator) add(terms []fraction) (above expr.Sum, below []expr.Power) {
	for _, f := range terms {
		for _, p := range f.powers {
			if p.Exponent > 0 {
				continue
			}
			at := slices.IndexFunc(below, func(q expr.Power) bool { return q.Atom == p.Atom })
			if at < 0 {
				at, below = len(below), append(below, expr.Power{Atom: p.Atom})
			}
			below[at].Exponent = max(below[at].Exponent, -p.Exponent)
		}
	}
	const mostFactors = 1 << 24
	if len(terms)*len(below) > mostFactors {
		t.fail("this sum has too many denominators to clear; give some of its fractions an unknown and an equation of their own")
	}
	cleared := make([]expr.Term, len(terms))
	for i, f := range terms {
		f = t.product(f, fraction{expr.One, below})
		cleared[i] = expr.Term{Coefficient: f.coefficient, Monomial: expr.NewMonomial(f.powers...)}
	}
	return expr.Collect(cleared, expr.Add), below
}

func (t *translator) sum(terms ...fraction) fraction {
	above, below := t.add(terms)
	for i := range below {
		below[i].Exponent *= -1
	}
	return t.product(t.wrap(above), fraction{expr.One, below})
}

func (t *translator) wrap(s expr.Sum) fraction {
	term := t.Graph.Wrap(s)
	return fraction{term.Coefficient, slices.Collect(term.Monomial.Powers)}
}

// invert returns 1/f, and states that no factor of its numerator is zero.
func (t *translator) invert(f fraction) fraction {
	if f.coefficient.Sign() == 0 {
		t.fail("division by zero; correct the denominator")
	}
	factors := []fraction{t.checked(new(big.Rat).Inv(f.coefficient))}
	for _, p := range f.powers {
		if p.Exponent > 0 && p.Atom >= expr.FirstPart {
			// Denominators such as 1-x and 2*x-2 must be one factor.
			part := t.Graph.Part(p.Atom)
			normal := t.normalized(part)
			scale := fraction{coefficient: new(big.Rat).Quo(normal[0].Coefficient, part[0].Coefficient)}
			factors, p.Atom = append(factors, t.raise(scale, p.Exponent)), t.wrap(normal).powers[0].Atom
		}
		if factors = append(factors, power(p.Atom, -p.Exponent)); !t.nonzero[p.Atom] {
			t.nonzero[p.Atom] = true
			t.state(syntax.Nonzero, power(p.Atom, 1))
		}
	}
	return t.product(factors...)
}

// normalized returns the same multiple of all the multiples of s.
func (t *translator) normalized(s expr.Sum) expr.Sum {
	if t.file.Characteristic == 0 {
		s = s.Primitive()
	}
	if s[len(s)-1].Coefficient.Sign() < 0 {
		s = slices.Clone(s)
		for i := range s {
			s[i].Coefficient = expr.Neg(s[i].Coefficient)
		}
	}
	return s
}
