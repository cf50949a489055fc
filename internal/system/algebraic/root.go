package algebraic

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/geores/geores/internal/arith/interval"
	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
	"github.com/geores/geores/internal/system/text"
)

// A nature is what is known of an atom's value.
type nature struct {
	varies, complex bool
	// enclose is only for a real constant.
	enclose func() interval.Interval
}

var varying = nature{varies: true}

// arithmetic finds the signs of constants under a root.
const arithmetic = interval.Arithmetic(512)

// A radicand is the key of a root. That of the imaginary unit is zero.
type radicand struct {
	order int
	value string
}

func (t *translator) imaginary(name string) fraction {
	atom, ok := t.roots[radicand{}]
	if !ok {
		t.require("the imaginary unit", false)
		atom = t.variable(name, nature{complex: true})
		t.roots[radicand{}], t.nonzero[atom] = atom, true
		t.Constants = append(t.Constants, Constant{int(atom), true})
		t.state(syntax.Zero, power(atom, 2), rational(1, 1))
	}
	return power(atom, 1)
}

// root returns the root of f, which is spelled as given.
func (t *translator) root(f fraction, order int, spelling string) fraction {
	t.require("a root", false)
	n := t.natureOf(f)
	switch {
	case f.coefficient.Sign() == 0:
		return f
	case n.varies:
		t.require("a root of an unknown", true)
		return power(t.adjoin(f, order, spelling, varying), 1)
	case n.complex:
		t.fail("the root of a complex number is ambiguous; use a new variable r, with an equation such as r^2 = ..., for all its values")
	}
	switch sign := n.enclose().Sign(); {
	case sign == 0:
		t.fail("the constant under this root is zero, or too near to it to have a known sign; simplify it")
	case sign < 0 && order%2 == 1:
		return t.root(f.negated(), order, "-("+spelling+")").negated()
	case sign < 0 && order == 2:
		return t.product(t.imaginary("sqrt(-1)"), t.root(f.negated(), order, "-("+spelling+")"))
	case sign < 0:
		t.fail("this root of a negative number is ambiguous; write it with square roots")
	}
	outside := rational(1, 1)
	if len(f.powers) == 0 {
		t.checkSize(expr.Bits(f.coefficient)*order, 0)
		var inside *big.Int // so that the likes of sqrt(8) and sqrt(1/2) share one variable
		outside.coefficient, inside = expr.ExtractRoot(f.coefficient, order)
		if f.coefficient = expr.Integer(inside); expr.IsOne(f.coefficient) {
			return outside
		}
		n, spelling = t.natureOf(f), text.Excerpt(f.coefficient.RatString())
	}
	return t.product(outside, power(t.adjoin(f, order, spelling, nature{enclose: sync.OnceValue(func() interval.Interval { return arithmetic.Root(n.enclose(), order) })}), 1))
}

// adjoin returns the variable for a root of f.
func (t *translator) adjoin(f fraction, order int, spelling string, n nature) expr.Atom {
	key := radicand{order, fmt.Sprint(string(expr.AppendRat(nil, f.coefficient)), f.powers)}
	atom, ok := t.roots[key]
	if ok {
		return atom
	}
	atom = t.variable(rootName(spelling, order), n)
	t.roots[key] = atom
	t.state(syntax.Zero, power(atom, order), f.negated())
	if !n.varies {
		t.Constants, t.nonzero[atom] = append(t.Constants, Constant{Variable: int(atom)}), true
	}
	if order%2 == 0 {
		t.state(syntax.Nonnegative, power(atom, 1))
	}
	return atom
}

func rootName(spelling string, order int) string {
	if !strings.HasPrefix(spelling, "(") || strings.Index(spelling, ")") < len(spelling)-1 {
		spelling = "(" + spelling + ")"
	}
	if order == 2 {
		return "sqrt" + spelling
	}
	return fmt.Sprintf("%s^(1/%d)", spelling, order)
}

func (t *translator) natureOf(f fraction) nature {
	var n nature
	factors := make([]nature, len(f.powers))
	for i, p := range f.powers {
		factors[i] = t.atomNature(p.Atom)
		n.varies, n.complex = n.varies || factors[i].varies, n.complex || factors[i].complex
	}
	n.enclose = sync.OnceValue(func() interval.Interval {
		x := arithmetic.Between(f.coefficient, f.coefficient)
		for i, p := range f.powers {
			factor := arithmetic.Pow(factors[i].enclose(), max(p.Exponent, -p.Exponent))
			if p.Exponent < 0 {
				if factor.Sign() == 0 {
					t.fail("a denominator under this root is zero, or too near to it to have a known sign; simplify it")
				}
				factor = arithmetic.Inverse(factor)
			}
			x = arithmetic.Mul(x, factor)
		}
		return x
	})
	return n
}

func (t *translator) atomNature(atom expr.Atom) nature {
	n, ok := t.natures[atom]
	if ok {
		return n
	}
	var terms []nature
	for _, term := range t.Graph.Part(atom) {
		m := t.natureOf(fraction{term.Coefficient, slices.Collect(term.Monomial.Powers)})
		terms, n.varies, n.complex = append(terms, m), n.varies || m.varies, n.complex || m.complex
	}
	n.enclose = sync.OnceValue(func() interval.Interval {
		x := terms[0].enclose()
		for _, m := range terms[1:] {
			x = arithmetic.Add(x, m.enclose())
		}
		return x
	})
	t.natures[atom] = n
	return n
}
