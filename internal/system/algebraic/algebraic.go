// Package algebraic turns a system as it was written into polynomials. What is
// beyond them becomes more unknowns, equations and conditions:
//
//	1/g              denominators are cleared, and g != 0
//	g^(1/n)          an unknown r with r^n = g, and r >= 0 if n is even
//	sqrt(-1)         an unknown i with i^2 = -1
//	cos(a), sin(a)   two unknowns in place of a, with c^2 + s^2 = 1
//
// The user's solutions are then those of the polynomials that meet the
// conditions, and at which each constant has its one value. Each is there once.
package algebraic

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// A System holds polynomials in its Variables: the user's unknowns, then the
// parameters, then the unknowns that were added.
type System struct {
	Meaning
	Variables              []string
	Graph                  *expr.Graph
	Equations, Inequations []expr.Sum
	// Conditions[i] must be positive if Strict[i], and else not negative.
	Conditions []expr.Sum
	Strict     []bool
}

// A Meaning tells how the solutions of the polynomials give the user's.
type Meaning struct {
	// Unknowns lists the user's.
	Unknowns []Unknown
	// Parameters names the variables that follow those of the Unknowns.
	Parameters []string
	Constants  []Constant
	// RealOnly tells that only real solutions have a meaning. If not, the
	// conditions say no more than the Constants do.
	RealOnly bool
	// Beyond is the first thing that needed a constant or a condition, such as
	// "an inequality", and Offset its place. It is empty if nothing did.
	Beyond string
	Offset int
}

// An Unknown is a variable, or else the angle whose cosine is that variable and
// whose sine is the next.
type Unknown struct {
	Name     string
	Variable int
	Angle    bool
}

// A Constant is a variable with one value: the imaginary unit, or the positive
// root of a positive number. Its equation admits that times the roots of unity.
type Constant struct {
	Variable  int
	Imaginary bool
}

// HasImaginary reports whether the imaginary unit is a variable. Then RealOnly is false.
func (m *Meaning) HasImaginary() bool { return m.ImaginaryUnit() >= 0 }

// ImaginaryUnit returns its variable, or -1.
func (m *Meaning) ImaginaryUnit() int {
	for _, c := range m.Constants {
		if c.Imaginary {
			return c.Variable
		}
	}
	return -1
}

// A translator holds the images of a file's atoms in the graph of the system.
type translator struct {
	System
	file    *syntax.File
	values  map[expr.Atom]*big.Rat
	images  map[expr.Atom]fraction
	forms   map[expr.Atom]linearForm
	angles  map[expr.Atom]expr.Atom // each one's cosine
	natures map[expr.Atom]nature
	nonzero map[expr.Atom]bool
	roots   map[radicand]expr.Atom
	offset  int // of what is being translated
}

// Translate returns the polynomials of a file, in which some parameters have
// values. Any error is a *syntax.Error.
func Translate(file *syntax.File, values map[expr.Atom]*big.Rat) (s *System, err error) {
	defer syntax.Catch(&err)
	t := &translator{
		file: file, values: values, images: map[expr.Atom]fraction{}, forms: map[expr.Atom]linearForm{}, angles: map[expr.Atom]expr.Atom{},
		natures: map[expr.Atom]nature{}, nonzero: map[expr.Atom]bool{}, roots: map[radicand]expr.Atom{},
	}
	t.Graph = new(expr.Graph)
	t.findAngles()
	unchanged := t.placeVariables()
	for atom, symbol := range file.Symbols {
		if symbol.Written && symbol.Function != syntax.Variable && symbol.Function != syntax.Pi {
			t.image(expr.Atom(atom))
		}
	}
	if unchanged {
		t.Graph = file.Graph
	}
	for _, r := range file.Relations {
		t.offset = r.Offset
		if unchanged {
			t.relate(r.Sum, nil, r.Sign)
		} else {
			above, below := t.add(t.terms(r.Sum))
			t.relate(above, below, r.Sign)
		}
		if r.Sign == syntax.Positive || r.Sign == syntax.Nonnegative {
			t.require("an inequality", true)
		}
	}
	if t.RealOnly && t.HasImaginary() {
		t.offset = t.Offset
		t.fail("the imaginary unit cannot be mixed with inequalities, angles or roots of unknowns, which are for real numbers; write the real and the imaginary part as two equations")
	}
	return &t.System, nil
}

func (t *translator) fail(format string, args ...any) {
	panic(t.file.Errorf(t.offset, format, args...))
}

// placeVariables numbers the unknowns and the parameters. It reports whether
// they are all the atoms, and in their order.
func (t *translator) placeVariables() (unchanged bool) {
	unchanged = len(t.values) == 0 && len(t.file.Unknowns)+len(t.file.Parameters) == len(t.file.Symbols)
	for i, atom := range slices.Concat(t.file.Unknowns, t.file.Parameters) {
		symbol := t.file.Symbols[atom]
		_, isAngle := t.angles[atom]
		unchanged, t.offset = unchanged && int(atom) == i, symbol.Offset
		switch {
		case t.values[atom] != nil:
			t.images[atom] = t.checked(t.values[atom])
			continue
		case i < len(t.file.Unknowns):
			t.Unknowns = append(t.Unknowns, Unknown{symbol.Name, len(t.Variables), isAngle})
		case isAngle:
			t.fail("the parameter %s is in a sine or a cosine; give its sine and its cosine a parameter each", symbol.Name)
		default:
			t.Parameters = append(t.Parameters, symbol.Name)
		}
		if isAngle {
			t.placeAngle(atom)
		} else {
			t.images[atom] = power(t.variable(symbol.Name, varying), 1)
		}
	}
	return unchanged
}

// variable adds one, whose name no other has.
func (t *translator) variable(name string, n nature) expr.Atom {
	if len(t.Variables) == syntax.MaxVariables {
		t.fail("with those for roots and angles, there are more than the limit of 2,000 variables")
	}
	for slices.Contains(t.Variables, name) {
		name += "'"
	}
	atom := expr.Atom(len(t.Variables))
	t.Variables, t.natures[atom] = append(t.Variables, name), n
	return atom
}

// require notes something that only the conditions can express.
func (t *translator) require(what string, realOnly bool) {
	if t.file.Characteristic != 0 {
		t.fail("%s has no meaning modulo %d; write it with polynomials, or choose the characteristic 0", what, t.file.Characteristic)
	}
	if t.Beyond == "" || realOnly && !t.RealOnly {
		t.Beyond, t.Offset = what, t.offset
	}
	t.RealOnly = t.RealOnly || realOnly
}

// relate adds that a quotient, whose denominator is not zero, has a sign.
func (t *translator) relate(above expr.Sum, below []expr.Power, sign syntax.Sign) {
	switch sign {
	case syntax.Zero:
		t.Equations = append(t.Equations, above)
	case syntax.Nonzero:
		t.Inequations = append(t.Inequations, above)
	default:
		var odd []expr.Power
		for _, p := range below {
			odd = append(odd, expr.Power{Atom: p.Atom, Exponent: p.Exponent % 2})
		}
		if m := expr.NewMonomial(odd...); m != "" && len(above) > 0 {
			product := t.Graph.Wrap(above)
			product.Monomial = expr.Monomial(expr.AppendProduct(nil, product.Monomial, m))
			above = expr.Sum{product}
		}
		t.Conditions, t.Strict = append(t.Conditions, above), append(t.Strict, sign == syntax.Positive)
	}
}

// state adds that a sum has a sign.
func (t *translator) state(sign syntax.Sign, terms ...fraction) {
	above, below := t.add(terms)
	t.relate(above, below, sign)
}

// image returns the value of an atom of the file.
func (t *translator) image(atom expr.Atom) fraction {
	f, ok := t.images[atom]
	if ok {
		return f
	}
	if atom >= expr.FirstPart {
		f = t.sum(t.terms(t.file.Graph.Part(atom))...)
	} else {
		outer := t.offset
		f = t.apply(t.file.Symbols[atom])
		t.offset = outer
	}
	t.images[atom] = f
	return f
}

func (t *translator) apply(s syntax.Symbol) fraction {
	switch s.Function {
	case syntax.Variable:
		t.fail("%s occurs both inside and outside a sine, cosine or tangent, which no polynomial can express; an angle must occur only inside them", s.Name)
	case syntax.Pi:
		t.fail("%s is no root of a polynomial, and can only be in a sine, cosine or tangent; write a decimal for it, or declare it with --variables", s.Name)
	}
	t.offset = s.Offset
	switch s.Function {
	case syntax.Imaginary:
		return t.imaginary(s.Name)
	case syntax.Inverse:
		return t.invert(t.term(s.Argument))
	case syntax.Root:
		return t.root(t.term(s.Argument), s.Order, s.Name)
	case syntax.Cos:
		return t.rotation(s.Argument).cos
	}
	return t.rotation(s.Argument).sin
}

func (t *translator) term(term expr.Term) fraction {
	factors := []fraction{{coefficient: term.Coefficient}}
	for p := range term.Monomial.Powers {
		factors = append(factors, t.raise(t.image(p.Atom), p.Exponent))
	}
	return t.product(factors...)
}

func (t *translator) terms(s expr.Sum) []fraction {
	terms := make([]fraction, len(s))
	for i, term := range s {
		terms[i] = t.term(term)
	}
	return terms
}
