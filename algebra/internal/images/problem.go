// Package images is the modular computation that describes a locus: its components
// as geometric resolutions, and lists of polynomials that are derived from it.
//
// Each component and each list is a section. A survey finds their shape modulo a
// prime; later primes follow its plan; and simple points are lifted.
package images

import (
	"context"
	"math/big"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job"
)

// A Problem implements job.Images. It is not changed once it is in use.
type Problem struct {
	locus.Setting
	// Identity tells whose plan a plan is. All else may be the same for two systems.
	Identity string
	Points   Points
	// Form is the user's separating form, or nil.
	Form    []*big.Int
	NoLift  bool
	Derived []Derivation
	// Guide, unless nil, is the plan of the same system with generic values for the
	// numbers that this one has been given.
	Guide job.Plan
	// Direct, unless nil, tells a survey whether the derivations can do without
	// Hidden points.
	Direct func(context.Context, *locus.Pass) bool
}

// Points says what is wanted of the points of the locus.
type Points int

const (
	// Ignored points are not looked for.
	Ignored Points = iota
	// Hidden points, finitely many, serve only the derivations. They need no form.
	Hidden
	// TopStratum gives the part of the largest dimension.
	TopStratum
	// AsSet gives a component for each dimension, with every multiplicity 1.
	AsSet
	// WithMultiplicities also parts the isolated points, of one system, by multiplicity.
	WithMultiplicities
)

// A Derivation makes lists of polynomials that are canonical modulo a prime.
type Derivation struct {
	// Tag names its sections. It is stored as the number of Variables, in which the
	// derivations of a problem must therefore differ.
	Tag       string
	Variables []string
	// FromPoints says that Derive reads Source.Points.
	FromPoints bool
	Derive     func(context.Context, *Source) ([]canonical.Polys, error)
}

// A Source is what a derivation has, modulo one prime.
type Source struct {
	*locus.Pass
	// Points holds the isolated ones.
	Points resolution.Isolated
	// Direct tells that they have not been looked for.
	Direct bool
	// Bases learns in a survey, and replays later. One derivation may use it.
	Bases *ideal.Run
	// Dimension is that of the locus. A derivation may set it if it is Direct.
	Dimension *int
}
