package geores

import (
	"context"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/spool"
)

// A Result is what a job gives: a [*Basis] for KindGroebner, a [*Decomposition]
// for KindTriangular, an [*Implication] for KindImplies, and else an [*Answer].
type Result interface {
	// WriteJSON streams the result to w, in the format of docs/answer.md. It
	// converts numbers to decimal on all the cores that the process may use.
	WriteJSON(ctx context.Context, w io.Writer) error

	// encode keeps other packages from implementing Result, so that it can grow.
	encode(*encoder)
}

// A Polynomial has its terms in decreasing order, and none that is zero.
type Polynomial struct {
	Variables []string
	// Exponents holds one exponent for each variable, term after term.
	Exponents []uint32
	// Numerators holds one coefficient for each term, to be divided by Denominator.
	Numerators  []*big.Int
	Denominator *big.Int
}

// String spells the polynomial as geores reads it, such as "2*x^2*y-1".
func (f Polynomial) String() string { return solver.Polynomial(f).String() }

// size is roughly the length of f's text.
func (f Polynomial) size() int { return 1 + spool.Size(f.Numerators...) + len(f.Exponents) }

// A Basis is a reduced Gröbner basis.
type Basis struct {
	// Variables lists those that were not eliminated, the largest first.
	Variables      []string
	Characteristic uint32
	// Polynomials is sorted by increasing leading monomial. Over the rationals
	// each has coprime integer coefficients, the first of them positive; over a
	// finite field each is monic.
	Polynomials []Polynomial
}

// WriteSystem streams the basis to w as a system in msolve's layout, which
// geores reads too.
func (b *Basis) WriteSystem(ctx context.Context, w io.Writer) error {
	out := spool.New(ctx, w)
	out.Text(strings.Join(b.Variables, ",") + "\n" + strconv.Itoa(int(b.Characteristic)) + "\n")
	for i, f := range b.Polynomials {
		if i > 0 {
			out.Text(",\n")
		}
		out.Later(f.size(), func() []byte { return []byte(f.String()) })
	}
	if len(b.Polynomials) == 0 {
		out.Text("0")
	}
	out.Text("\n")
	return out.Flush()
}

// A Decomposition is the equiprojectable decomposition of a finite solution set.
type Decomposition struct {
	Variables      []string
	Characteristic uint32
	// Sets holds triangular sets, whose solutions partition those of the system.
	// Each starts with a polynomial in the last variable alone, and each later
	// member brings in one more. They are scaled like those of a [Basis].
	Sets [][]Polynomial
}

// An Implication says whether an expression vanishes on every solution.
type Implication struct {
	Variables      []string
	Characteristic uint32
	Holds          bool
	// Counterexample holds solutions at which it does not; it is nil if Holds.
	Counterexample *Component
}
