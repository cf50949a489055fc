// Package signs decides exactly what sign a polynomial has at the roots of a
// resolution over Q. This is Duval's filter.
//
// Interval arithmetic on a root's box settles all but the values that are zero
// or nearly so. For those the polynomial becomes G(T) / q'(T)^k, the gcd of q
// and G holds the roots at which it is zero, and refining a root shows which
// factor of q it belongs to. If the value is not zero, a narrower box shows its
// sign in the end. Nothing is random.
package signs

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/interval"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A Table holds some polynomials at the points of a set, and keeps the gcds
// that it needs. It is safe for concurrent use.
type Table struct {
	set        *roots.Set
	components []result.Component
	program    *system.Program

	mu     sync.Mutex
	splits map[[2]int]split // by component and output
}

// A split parts q into the roots at which a polynomial is zero, and the others.
type split struct{ zero, nonzero zpoly.Poly }

// New returns the table of a program's outputs. The components have the Q of
// those of the set, and give the coordinates.
func New(set *roots.Set, components []result.Component, program *system.Program) *Table {
	return &Table{set: set, components: components, program: program, splits: map[[2]int]split{}}
}

// gcdBits is the precision from which a value that may be zero is worth a gcd.
const gcdBits = 256

// Sign returns that of an output at a real root, which is the box of the site.
func (t *Table) Sign(ctx context.Context, site roots.Site, root roots.Root, output int) (int, error) {
	program := t.program.Select(output)
	for bits := 64; ; bits *= 4 {
		var err error
		if bits > 64 {
			if root, err = t.set.Enclose(ctx, site, bits); err != nil {
				return 0, err
			}
		}
		if value := enclose(program, root.Box, interval.Arithmetic(2*bits)); value.Low.Sign() == value.High.Sign() {
			return value.Sign(), nil
		}
		if bits == gcdBits {
			if zero, err := t.Vanishes(ctx, site, root.Component, output); zero || err != nil {
				return 0, err
			}
		}
	}
}

// Vanishes reports whether an output is zero at the root of a site, real or not.
func (t *Table) Vanishes(ctx context.Context, site roots.Site, component, output int) (bool, error) {
	s, err := t.split(ctx, component, output)
	if err != nil {
		return false, err
	}
	return t.set.IsRootOf(ctx, site, s.zero, s.nonzero)
}

func (t *Table) split(ctx context.Context, component, output int) (split, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	s, known := t.splits[[2]int{component, output}]
	if !known {
		c := t.components[component]
		g, err := numerator(ctx, t.program.Select(output), c)
		if err != nil {
			return s, err
		}
		if s.zero = c.Q; len(g) > 0 {
			s.zero = zpoly.GCD(c.Q, g)
		}
		s.nonzero, _ = zpoly.Quo(c.Q, s.zero)
		t.splits[[2]int{component, output}] = s
	}
	return s, nil
}

// enclose returns the range of a program's only output over a real box.
func enclose(p *system.Program, box []roots.Coordinate, a interval.Arithmetic) interval.Interval {
	exactly := func(x *big.Rat) interval.Interval { return a.Between(x, x) }
	values := []interval.Interval{exactly(big.NewRat(1, 1))}
	for _, x := range box {
		values = append(values, a.Between(x.Re[0], x.Re[1]))
	}
	for _, step := range p.Steps {
		sum := exactly(new(big.Rat))
		for _, term := range step {
			sum = a.Add(sum, a.Mul(exactly(p.Constants[term.Coefficient]), a.Mul(values[term.Left], values[term.Right])))
		}
		values = append(values, sum)
	}
	return values[p.Outputs[0]]
}

// numerator returns a multiple of G, where a program's only output has the value
// G(T) / q'(T)^k at the points of c.
func numerator(ctx context.Context, p *system.Program, c result.Component) (zpoly.Poly, error) {
	type quotient struct {
		above result.Fractions
		power int // of q'
	}
	var ring zpoly.Ring
	slope := result.Fractions{Numerators: zpoly.Derivative(c.Q), Denominator: big.NewInt(1)}
	values := []quotient{{zpoly.Constant(1), 0}}
	for i, w := range c.W {
		values = append(values, quotient{result.Fractions{Numerators: w, Denominator: c.Denominators[i]}, 1})
	}
	if i := loneVariable(c.Form); i >= 0 { // T / c has a far lower degree
		values[1+i] = quotient{result.Fractions{Numerators: zpoly.FromWords([]int64{0, 1}), Denominator: c.Form[i]}, 0}
	}
	for _, step := range p.Steps {
		sum := quotient{above: zpoly.Constant(0)}
		for _, term := range step {
			sum.power = max(sum.power, values[term.Left].power+values[term.Right].power)
		}
		for _, term := range step {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			left, right, k := values[term.Left], values[term.Right], p.Constants[term.Coefficient]
			scale := result.Fractions{Numerators: []*big.Int{k.Num()}, Denominator: k.Denom()}
			product := ring.Mul(ring.Mul(scale, left.above), right.above)
			if missing := sum.power - left.power - right.power; missing > 0 {
				product = ring.Mul(product, ring.Pow(slope, missing))
			}
			sum.above = ring.Add(sum.above, product)
		}
		values = append(values, sum)
	}
	return zpoly.Trim(values[p.Outputs[0]].above.Numerators), nil
}

// loneVariable returns i if a form is c*x_i with c positive, and else -1.
func loneVariable(form []*big.Int) int {
	nonzero := func(c *big.Int) bool { return c.Sign() != 0 }
	if i := slices.IndexFunc(form, nonzero); i >= 0 && form[i].Sign() > 0 && !slices.ContainsFunc(form[i+1:], nonzero) {
		return i
	}
	return -1
}
