package result

import (
	"math/big"
	"slices"
)

// Roots selects among the isolated solutions.
type Roots string

// The selections.
const (
	RealRoots Roots = "real"
	AllRoots  Roots = "all"
	NoRoots   Roots = "none"
)

// DefaultPrecision is that of a result with no field "precision".
const DefaultPrecision = 64

// A Root is a box that holds exactly one solution and meets no other box. No
// side is longer than 2^-Precision times the size of its coordinate, so a real
// coordinate has a known sign. A coordinate that is zero, and a point that is
// rational, are exact.
type Root struct {
	// Component indexes the answer's components.
	Component int
	Real      bool
	// Box has one entry for each variable.
	Box []Enclosure
}

// An Enclosure is a rectangle in the complex plane. Im is [0, 0] in a real root,
// except for the imaginary unit.
type Enclosure struct{ Re, Im Interval }

// An Interval includes its ends.
type Interval struct{ Low, High *big.Rat }

// IsExact reports whether x holds one number.
func (x Interval) IsExact() bool { return x.Low.Cmp(x.High) == 0 }

// IsZero reports whether x holds 0 alone.
func (x Interval) IsZero() bool { return x.Low.Sign() == 0 && x.High.Sign() == 0 }

// Zero returns the interval that holds 0 alone.
func Zero() Interval { return Interval{new(big.Rat), new(big.Rat)} }

// listedRoots codes the fields "precision" and "roots", unless none are listed.
func listedRoots(c *coder, listed *Roots, precision *int, roots *[]Root) {
	some := *listed == RealRoots || *listed == AllRoots
	stated := optional(c, "precision", some && *precision != DefaultPrecision, precision, atLeast[int](1))
	if some = optional(c, "roots", some, roots, lines(root)); !c.reading() {
		return
	}
	switch *listed = RealRoots; {
	case !some:
		*listed = NoRoots
		return
	case slices.ContainsFunc(*roots, func(r Root) bool { return !r.Real }):
		*listed = AllRoots
	}
	if !stated {
		*precision = DefaultPrecision
	}
}

func root(c *coder, r *Root) {
	object(c, func() {
		field(c, "component", &r.Component, natural)
		field(c, "real", &r.Real, boolean)
		field(c, "box", &r.Box, list(enclosure(r.Real)))
	})
}

func enclosure(isReal bool) format[Enclosure] {
	return func(c *coder, x *Enclosure) {
		object(c, func() {
			field(c, "re", &x.Re, interval)
			has := optional(c, "im", !isReal || c.imaginaryUnit && !c.reading() && !x.Im.IsZero(), &x.Im, interval)
			if has == isReal && (!has || !c.imaginaryUnit) {
				c.fail("a box has imaginary parts if, and only if, its root is not real")
			} else if !has && c.reading() {
				x.Im = Zero()
			}
		})
	}
}

func interval(c *coder, x *Interval) {
	ends := []*big.Rat{x.Low, x.High}
	if list(rational)(c, &ends); len(ends) != 2 {
		c.fail("an interval has two ends")
	} else if c.reading() {
		*x = Interval{ends[0], ends[1]}
	}
}
