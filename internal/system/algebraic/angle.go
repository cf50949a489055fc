package algebraic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// A linearForm gives the coefficient of each variable, of pi, and of 1.
type linearForm map[expr.Atom]*big.Rat

// unit is the key of the constant term; no symbol has it.
const unit = expr.FirstPart

const notAnAngle = "a sine, cosine or tangent must be of an integer combination of unknowns, plus a multiple of pi/12; " +
	"give a part such as x/2 an unknown of its own, and write a decimal for the sine of another number"

// findAngles finds the variables that are in sines and cosines.
func (t *translator) findAngles() {
	for _, s := range t.file.Symbols {
		if s.Written && (s.Function == syntax.Cos || s.Function == syntax.Sin) {
			t.offset = s.Offset
			for atom := range t.linear(expr.Sum{s.Argument}) {
				if atom != unit && t.file.Symbols[atom].Function == syntax.Variable {
					t.angles[atom] = 0
				}
			}
		}
	}
}

func (t *translator) placeAngle(atom expr.Atom) {
	t.require("an angle", true)
	name := t.file.Symbols[atom].Name
	cos, sin := t.variable("cos("+name+")", varying), t.variable("sin("+name+")", varying)
	t.angles[atom] = cos
	t.state(syntax.Zero, power(cos, 2), power(sin, 2), rational(-1, 1))
}

// linear returns a sum of the file as a linear form.
func (t *translator) linear(s expr.Sum) linearForm {
	total := linearForm{}
	for _, term := range s {
		scale, varying := fraction{coefficient: term.Coefficient}, linearForm(nil)
		for p := range term.Monomial.Powers {
			switch form := t.atomForm(p.Atom); {
			case len(form) == 1 && form[unit] != nil:
				scale = t.product(scale, t.raise(fraction{coefficient: form[unit]}, p.Exponent))
			case varying != nil || p.Exponent > 1:
				t.fail(notAnAngle)
			default:
				varying = form
			}
		}
		if varying == nil {
			varying = linearForm{unit: expr.One}
		}
		for atom, c := range varying {
			if c = expr.Mul(c, scale.coefficient); total[atom] != nil {
				c = expr.Add(c, total[atom])
			}
			total[atom] = c
		}
	}
	return total
}

func (t *translator) atomForm(atom expr.Atom) linearForm {
	switch {
	case t.forms[atom] != nil:
	case atom >= expr.FirstPart:
		t.forms[atom] = t.linear(t.file.Graph.Part(atom))
	case t.values[atom] != nil:
		return linearForm{unit: t.values[atom]}
	case t.file.Symbols[atom].Function == syntax.Variable || t.file.Symbols[atom].Function == syntax.Pi:
		return linearForm{atom: expr.One}
	default:
		t.fail(notAnAngle)
	}
	return t.forms[atom]
}

// A rotation is a point of the unit circle.
type rotation struct{ cos, sin fraction }

// rotation returns that by an angle of the file.
func (t *translator) rotation(angle expr.Term) rotation {
	t.require("an angle", false)
	form, total := t.linear(expr.Sum{angle}), rotation{rational(1, 1), rational(0, 1)}
	for _, atom := range slices.Sorted(maps.Keys(form)) {
		c := form[atom]
		cos, isAngle := t.angles[atom]
		if atom != unit && !isAngle {
			c = expr.Mul(c, big.NewRat(12, 1))
		}
		switch {
		case c.Sign() == 0:
		case atom == unit || !c.IsInt():
			t.fail(notAnAngle)
		case isAngle:
			t.checkSize(0, 1<<min(c.Num().BitLen()-1, 30))
			total = t.turn(total, rotation{power(cos, 1), power(cos+1, 1)}, c.Num().Int64())
		default:
			total = t.turnByTwelfths(total, new(big.Int).Mod(c.Num(), big.NewInt(24)).Int64())
		}
	}
	return total
}

// turn returns r followed by n times step.
func (t *translator) turn(r, step rotation, n int64) rotation {
	compose := func(a, b rotation) rotation {
		return rotation{
			t.sum(t.product(a.cos, b.cos), t.product(a.sin, b.sin).negated()),
			t.sum(t.product(a.sin, b.cos), t.product(a.cos, b.sin)),
		}
	}
	if n < 0 {
		n, step.sin = -n, step.sin.negated()
	}
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			r = compose(r, step)
		}
		if n > 1 {
			step = compose(step, step)
		}
	}
	return r
}

// turnByTwelfths returns r followed by k*pi/12. That is made of right angles,
// pi/4 if k is odd, and pi/6 or -pi/6 unless 3 divides k.
func (t *translator) turnByTwelfths(r rotation, k int64) rotation {
	halfRoot := func(n int64) fraction { return t.product(rational(1, 2), t.root(rational(n, 1), 2, "")) }
	if k%2 == 1 {
		r, k = t.turn(r, rotation{halfRoot(2), halfRoot(2)}, 1), k-3
	}
	if k%3 != 0 {
		sign := int64(1)
		if (k-2*sign)%3 != 0 {
			sign = -sign
		}
		r, k = t.turn(r, rotation{halfRoot(3), rational(1, 2)}, sign), k-2*sign
	}
	return t.turn(r, rotation{rational(0, 1), rational(1, 1)}, k/6)
}
