package result

import (
	"context"
	"io"
)

// An Eliminant is a resultant, a discriminant or a Chow form.
type Eliminant struct {
	// Kind is "resultant", "discriminant" or "chow".
	Kind Kind
	// Variables lists those of the polynomial. For a Chow form they are u0, which
	// stands alone, and then the coefficient of each eliminated variable.
	Variables      []string
	Characteristic uint32
	Eliminated     []string
	// Homogeneous tells that the equations were taken as forms, whose solutions are
	// points of projective space. Otherwise they were homogenized.
	Homogeneous bool
	// Method is set for a resultant.
	Method     Method
	Polynomial Polynomial
	// Cause says why the polynomial is zero or, for Canny's method, why Macaulay's
	// resultant is. It is empty if that is not so, or if the reason is not known.
	Cause    Cause
	Evidence Evidence
}

// A Method is a way to eliminate.
type Method string

// The methods. The last two give a multiple of the eliminant.
const (
	Macaulay Method = "macaulay"
	Dixon    Method = "dixon"
	Canny    Method = "canny"
)

// A Cause says where the equations have a common zero, whatever the other variables are.
type Cause string

// The causes.
const (
	CommonSolution Cause = "solution"
	// AtInfinity is the cause when, for generic values, there is no other solution.
	AtInfinity Cause = "infinity"
)

// WriteJSON implements [Result].
func (e *Eliminant) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, e) }

func (e *Eliminant) kind() Kind { return e.Kind }

func blankEliminant(kind Kind) func() Result { return func() Result { return &Eliminant{Kind: kind} } }

func (e *Eliminant) describe(c *coder) {
	ring(c, &e.Variables, &e.Characteristic)
	field(c, "eliminated", &e.Eliminated, list(text[string]))
	optional(c, "homogeneous", e.Homogeneous, &e.Homogeneous, boolean)
	optional(c, "method", e.Method != "", &e.Method, text)
	field(c, string(e.Kind), &e.Polynomial, polynomial(e.Variables))
	optional(c, "cause", e.Cause != "", &e.Cause, text)
	field(c, "evidence", &e.Evidence, evidence)
}
