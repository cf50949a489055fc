package geores

import (
	"math/big"
	"strings"
	"time"

	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/wire"
)

// A System is the text of a polynomial system, in any layout of docs/input.md.
type System struct {
	// Name stands for the text in messages, as a rule the name of its file.
	Name string
	Text []byte
}

// A Request describes a job of any kind, for [Run] or a [Client].
type Request struct {
	// Kind is KindSolve if empty.
	Kind Kind
	// Systems holds one system, or two for a union, intersection or difference.
	Systems []System
	// Expression is the conclusion that KindImplies tests.
	Expression string
	Options    Options
}

// A Kind names a result. See the function of the same name.
type Kind = result.Kind

// The kinds, spelled as their commands.
const (
	KindSolve      Kind = "solve"
	KindPoints     Kind = "points"
	KindGroebner   Kind = "groebner"
	KindTriangular Kind = "triangular"
	KindComponents Kind = "components"
	KindChains     Kind = "chains"
	KindImplies    Kind = "implies"
	KindGalois     Kind = "galois"
	KindReal       Kind = "real"
	KindUnion      Kind = "union"
	KindIntersect  Kind = "intersect"
	KindMinus      Kind = "minus"

	KindResultant    Kind = "resultant"
	KindDiscriminant Kind = "discriminant"
	KindChow         Kind = "chow"
)

// Options adjusts a job. The zero value of each field is its default. A tag gives
// the name of its flag: an option bears on the result, and a term does not.
type Options struct {
	// Roots says which isolated solutions get a box; by default, the real ones.
	Roots Roots `option:"roots"`
	// Precision is the relative width of the boxes in bits; by default, 64.
	Precision int `option:"precision"`
	// Form has one coefficient for each variable and must separate the
	// solutions. By default it is the first that does in a fixed sequence.
	Form []*big.Int
	// Certify asks for a proof that every point listed is a solution.
	Certify bool `option:"certify"`
	// Local, RUR and Matrices make [Solve] fill in the fields of those names.
	Local    bool `option:"local"`
	RUR      bool `option:"rur"`
	Matrices bool `option:"matrices"`

	// Resolvent is an expression in the roots r1, r2, .., whose Lagrange resolvent [Galois] adds.
	Resolvent string `option:"resolvent"`

	// Any makes [Real] stop at the first point.
	Any bool `option:"any"`

	// Order is the monomial order of [Groebner]; by default, Grevlex.
	Order Order `option:"order"`
	// Eliminate names the variables that [Groebner], [Resultant] or [Discriminant] eliminates.
	Eliminate []string `option:"eliminate"`
	// Reduce lists polynomials whose normal forms [Groebner] adds.
	Reduce []string `option:"reduce"`
	// Radical makes [Groebner] take the radical of the ideal.
	Radical bool `option:"radical"`
	// NoEquations makes [Components] leave out the equations.
	NoEquations bool `option:"no-equations"`
	// Explain makes [Implies] fill in the Explanation.
	Explain bool `option:"explain"`

	// Variables declares the unknowns and their order.
	Variables []string `option:"variables"`
	// Values puts numbers in for symbols. Each is an integer, a float64, a *big.Int,
	// a *big.Rat, or a string such as "2/3". A float stands for its shortest
	// decimal, so 0.1 is 1/10; NaN and the infinities are refused.
	Values map[string]any
	// Table holds the values for [Each], as a spreadsheet saves them.
	Table string `option:"each"`
	// Method is that of [Resultant]; by default, Macaulay.
	Method Method `option:"method"`

	// Parameters names the symbols in whose terms [SolveParametric] answers.
	Parameters []string `option:"parameters"`
	// Imaginary is a name that stands for the imaginary unit.
	Imaginary string `option:"imaginary"`

	// Engine forces an algorithm. The result is the same with each.
	Engine Engine `option:"engine"`
	// NoLift works modulo many primes instead of lifting to a power of one.
	NoLift bool
	// Seed fixes the random choices. By default it derives from the systems, so
	// a run can be repeated.
	Seed *uint64 `option:"seed"`

	// Threads bounds the cores that a job in this process computes on; by
	// default, GOMAXPROCS.
	Threads int `term:"threads"`
	// Data is a folder in which a job in this process keeps its state. The same
	// request with the same folder takes up where the last one stopped.
	Data string `term:"data"`
	// Priority, from -10 to 10, doubles the job's share of a cluster's workers
	// with each step up.
	Priority int `term:"priority"`
	// Timeout ends the job if it has not finished that long after its submission.
	Timeout time.Duration
	// MaxMemory ends the job if it needs more bytes than that on one worker.
	MaxMemory int64 `term:"max-memory"`

	// Warn receives the reader's remarks on the systems, before the work starts.
	Warn func(warning string)
	// Row, unless nil, is shown each row of [Each] in order, as soon as it is
	// solved. The sweep then keeps none. An error ends the job.
	Row func(Row) error
	// Progress is called a few times a second while a job is awaited, from
	// another goroutine. [Client.Submit] ignores it.
	Progress func(Job)
}

// Roots selects among the isolated solutions.
type Roots = result.Roots

// The selections.
const (
	RealRoots = result.RealRoots
	AllRoots  = result.AllRoots
	NoRoots   = result.NoRoots
)

// An Order is a monomial order. The first variable is the largest.
type Order string

// The orders.
const (
	Grevlex Order = "grevlex"
	Lex     Order = "lex"
	// Block compares by grevlex in the variables of Options.Eliminate, and then
	// in the others. The basis keeps all the variables, and those come first.
	Block Order = "block"
)

// An Engine is an algorithm that solves a system modulo a prime.
type Engine string

// The engines.
const (
	// AutoEngine chooses from the look of the system.
	AutoEngine Engine = "auto"
	// Kronecker suits systems that are short to write but long to expand.
	Kronecker Engine = "kronecker"
	// F4 suits most expanded systems.
	F4 Engine = "f4"
)

// terms returns the part that says how the job is run.
func (r Request) terms() (wire.Terms, error) {
	o := r.Options
	switch {
	case o.Priority < -wire.MaxPriority || o.Priority > wire.MaxPriority:
		return wire.Terms{}, badInput("the priority must be from -%[1]d to %[1]d, not %d", wire.MaxPriority, o.Priority)
	case o.Threads < 0 || o.Timeout < 0 || o.MaxMemory < 0:
		return wire.Terms{}, badInput("a limit on threads, time or memory cannot be negative")
	}
	label := strings.Join(each(r.Systems, func(s System) string { return s.Name }), " ")
	if r.Kind != "" && r.Kind != KindSolve {
		label = string(r.Kind) + " " + label
	}
	return wire.Terms{Label: label, Priority: o.Priority, Timeout: o.Timeout, MaxMemory: o.MaxMemory}, nil
}
