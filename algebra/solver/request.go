package solver

import (
	"cmp"
	"math/big"
	"slices"
)

// A Request is all that a job's result depends on. It is plain data.
type Request struct {
	Kind Kind
	// Inputs holds one system, or two for Union, Intersect and Minus.
	Inputs  []Input
	Options Options
}

// An Input is the text of a system, and the name that messages give it.
type Input struct {
	Name string
	Text []byte
}

// A Kind names the result that is wanted. Empty means Solve.
type Kind string

// The kinds of job, spelled as their commands.
const (
	Solve      Kind = "solve"
	Groebner   Kind = "groebner"
	Triangular Kind = "triangular"
	Implies    Kind = "implies"
	Union      Kind = "union"
	Intersect  Kind = "intersect"
	Minus      Kind = "minus"
)

// The values of the options that name a choice, spelled as in the flags.
const (
	Auto            = "auto"
	EngineKronecker = "kronecker"
	EngineF4        = "f4"
	LiftOff         = "off"
	RootsNone       = "none"
	RootsReal       = "real"
	RootsAll        = "all"
	OrderGrevlex    = "grevlex"
	OrderLex        = "lex"
	OrderBlock      = "block"
)

const (
	defaultPrecision = 64
	// maxPrecision keeps a mistyped flag from asking for boxes of gigabytes.
	maxPrecision = 1 << 24
)

// Options adjusts a job. The zero value of each field is its default.
type Options struct {
	// Engine is Auto, EngineKronecker or EngineF4.
	Engine string
	// Lift is Auto or LiftOff.
	Lift string
	// Seed fixes the random choices; if nil, they derive from the systems.
	Seed *uint64

	// Form is the separating form: one decimal integer for each variable.
	Form []string
	// Roots is RootsReal, RootsNone or RootsAll.
	Roots string
	// Precision is the relative width of the boxes, in bits; 64 by default.
	Precision int
	// Certify asks for a proof over Q.
	Certify bool

	// Local, RUR and Matrices add to the result of Solve: the local algebras
	// of multiple roots, Rouillier's representation, the multiplication matrices.
	Local, RUR, Matrices bool

	// Order is OrderGrevlex, OrderLex or OrderBlock, for Groebner. The last is
	// the order that eliminates, with the whole basis kept.
	Order string
	// Eliminate names the variables that Groebner eliminates.
	Eliminate []string

	// Expression is the conclusion that Implies tests.
	Expression string
}

// normalized returns the request with its defaults spelled out, or says what
// is wrong with it, as far as that can be told without reading the systems.
func (r Request) normalized() (Request, error) {
	o := &r.Options
	r.Kind = cmp.Or(r.Kind, Solve)
	inputs := 1
	switch r.Kind {
	case Solve, Groebner, Triangular, Implies:
	case Union, Intersect, Minus:
		inputs = 2
	default:
		return r, badInput("there is no kind of job called %q", r.Kind)
	}
	if len(r.Inputs) != inputs {
		return r, badInput("%s takes %d system(s), not %d", r.Kind, inputs, len(r.Inputs))
	}
	for _, choice := range []struct {
		name    string
		value   *string
		allowed []string
	}{
		{"engine", &o.Engine, []string{Auto, EngineKronecker, EngineF4}},
		{"lift", &o.Lift, []string{Auto, LiftOff}},
		{"roots", &o.Roots, []string{RootsReal, RootsNone, RootsAll}},
		{"order", &o.Order, []string{OrderGrevlex, OrderLex, OrderBlock}},
	} {
		*choice.value = cmp.Or(*choice.value, choice.allowed[0])
		if !slices.Contains(choice.allowed, *choice.value) {
			return r, badInput("%s must be one of %q, not %q", choice.name, choice.allowed, *choice.value)
		}
	}
	o.Precision = cmp.Or(o.Precision, defaultPrecision)
	switch {
	case o.Precision < 1 || o.Precision > maxPrecision:
		return r, badInput("the precision must be from 1 to %d bits, not %d", maxPrecision, o.Precision)
	case r.Kind != Solve && (o.Local || o.RUR || o.Matrices):
		return r, badInput("only solve gives local algebras, Rouillier's representation and matrices")
	case o.Certify && (r.Kind == Groebner || r.Kind == Triangular || r.Kind == Implies):
		return r, badInput("only a solution set can be certified, not the result of %s", r.Kind)
	case r.Kind != Groebner && len(o.Eliminate) > 0:
		return r, badInput("only groebner eliminates variables")
	case (r.Kind == Implies) != (o.Expression != ""):
		return r, badInput("implies needs an expression, and nothing else takes one")
	}
	return r, nil
}

// parseForm reads the user's form in n variables; it is nil if there is none.
func parseForm(texts []string, n int) ([]*big.Int, error) {
	if len(texts) == 0 {
		return nil, nil
	}
	if len(texts) != n {
		return nil, badInput("the form has %d coefficient(s), but there are %d variable(s)", len(texts), n)
	}
	form := make([]*big.Int, n)
	for i, text := range texts {
		var ok bool
		if form[i], ok = new(big.Int).SetString(text, 10); !ok {
			return nil, badInput("the form's coefficient %q is not an integer", text)
		}
	}
	return form, nil
}
