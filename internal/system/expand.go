package system

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/system/expr"
)

// The limits of an expansion, beyond what the length of the program accounts for.
const (
	maxTerms     = 1 << 22 // of one polynomial
	maxExponents = 1 << 28 // terms times variables, in all
	maxWork      = 1 << 28 // products of terms: some tens of seconds
	// The estimate can be far too high, so up to hopelessWork an expansion is tried.
	hopelessWork = 1 << 34
	// An expansion over Q within cachedWork is kept, and only reduced at each prime.
	cachedWork = 1 << 21
)

// A TooLargeError is a refusal to expand.
type TooLargeError struct {
	// Estimate bounds the expansion from above.
	Estimate Size
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the expanded system is too large: up to %.2g terms from %.2g products, where the limits are %d and %d; give large powers and products a variable and an equation of their own",
		e.Estimate.Terms, e.Estimate.Work, maxTerms, maxWork)
}

// exactCache is the expansion over Q, if that is small.
type exactCache struct {
	once     sync.Once
	estimate Size
	outputs  []exactPoly // nil if too large
}

// An exactPoly has its terms in the order and the layout of an mpoly.Poly in Grevlex.
type exactPoly struct {
	coefficients []*big.Rat
	exponents    []uint32
}

func (p *Program) cached() *exactCache {
	c := &p.exact
	c.once.Do(func() {
		c.estimate = p.ExpansionSize()
		budget := cachedWork + workPerTerm*p.terms()
		if c.estimate.Work > float64(budget) {
			return
		}
		polynomials, err := complete(context.Background(), p.overQ(), budget, c.estimate)
		if err != nil {
			return
		}
		c.outputs = make([]exactPoly, len(polynomials))
		for i, s := range polynomials {
			c.outputs[i].coefficients, c.outputs[i].exponents = s.dense(p.Variables)
		}
	})
	return c
}

// complete expands every output, or refuses.
func complete[C any](ctx context.Context, e expander[C], budget int, estimate Size) ([]*sparse[C], error) {
	if estimate.Work > hopelessWork {
		return nil, &TooLargeError{estimate}
	}
	polynomials, err := e.expand(ctx, budget)
	if err != nil {
		return nil, err
	}
	exponents := 0
	for _, s := range polynomials {
		if s == nil {
			return nil, &TooLargeError{estimate}
		}
		if exponents += len(s.monomials) * e.program.Variables; exponents > maxExponents {
			return nil, &TooLargeError{estimate}
		}
	}
	return polynomials, nil
}

// dense returns the terms by decreasing Grevlex order, with an exponent for each variable.
func (s *sparse[C]) dense(variables int) (coefficients []C, exponents []uint32) {
	rows, order := make([]uint32, len(s.monomials)*variables), make([]int, len(s.monomials))
	row := func(i int) mpoly.Monomial { return rows[i*variables:][:variables] }
	for i, m := range s.monomials {
		order[i] = i
		for power := range m.Powers {
			row(i)[power.Atom] = uint32(power.Exponent)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return mpoly.Grevlex.Compare(row(j), row(i)) })
	exponents = make([]uint32, 0, len(rows))
	for _, i := range order {
		exponents = append(exponents, row(i)...)
	}
	return pick(s.coefficients, order), exponents
}

// Expand returns the outputs as normal polynomials of the ring, whose first
// variables are those of p; it may have more. The error is a *TooLargeError,
// modular.ErrUnlucky if the prime divides a denominator, or that of ctx.
func (p *Program) Expand(ctx context.Context, ring mpoly.Ring) ([]mpoly.Poly, error) {
	r, err := p.Reduce(ring.Field)
	if err != nil {
		return nil, err
	}
	cache, outputs := p.cached(), make([]mpoly.Poly, len(p.Outputs))
	for i, exact := range cache.outputs {
		residues := make([]uint32, len(exact.coefficients))
		for j, c := range exact.coefficients {
			residues[j], _ = ring.Field.FromRat(c) // its denominator divides a product of the program's
		}
		outputs[i] = p.inRing(ring, residues, exact.exponents)
	}
	if cache.outputs != nil {
		return outputs, ctx.Err()
	}
	polynomials, err := complete(ctx, r.over(ring.Field), maxWork+workPerTerm*p.terms(), cache.estimate)
	if err != nil {
		return nil, err
	}
	for i, s := range polynomials {
		// The exponents are written out, sorted, and copied into the ring.
		if err := memory.Reserve(ctx, 3*4*float64(len(s.monomials))*float64(ring.Variables)); err != nil {
			return nil, err
		}
		residues, exponents := s.dense(p.Variables)
		outputs[i] = p.inRing(ring, residues, exponents)
	}
	return outputs, nil
}

// inRing returns the polynomial with the given terms, which are in Grevlex order and may be zero.
func (p *Program) inRing(ring mpoly.Ring, residues, exponents []uint32) mpoly.Poly {
	a := mpoly.Poly{Coefficients: make([]uint32, 0, len(residues)), Exponents: make([]uint32, 0, len(residues)*ring.Variables)}
	m := make(mpoly.Monomial, ring.Variables)
	for i, c := range residues {
		if c != 0 {
			copy(m, exponents[i*p.Variables:][:p.Variables])
			a.Append(c, m)
		}
	}
	if ring.Order != mpoly.Grevlex {
		return ring.Normalize(a)
	}
	return a
}

// ExpandExact returns the outputs expanded over Q; atom i is variable i. The
// error is a *TooLargeError or that of ctx.
func (p *Program) ExpandExact(ctx context.Context) ([]expr.Sum, error) {
	polynomials, err := complete(ctx, p.overQ(), maxWork+workPerTerm*p.terms(), p.ExpansionSize())
	if err != nil {
		return nil, err
	}
	sums := make([]expr.Sum, len(polynomials))
	for i, s := range asSums(polynomials, func(c *big.Rat) *big.Rat { return c }) {
		sums[i] = *s
	}
	return sums, nil
}

// CheckProducts returns a *TooLargeError if an expansion that is made elsewhere
// should not take so many products of terms.
func CheckProducts(count float64) error {
	if count > maxWork {
		return &TooLargeError{Size{Terms: count, Work: count}}
	}
	return nil
}
