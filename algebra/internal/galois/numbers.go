package galois

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/system/expr"
)

// A fixed stands for a complex number z at some precision s: it is within 2 of
// z 2^s. Its integers are never changed.
type fixed struct{ re, im *big.Int }

// times returns the product, rounded by less than 2.
func (a fixed) times(b fixed, precision int) fixed {
	re, im, t := new(big.Int), new(big.Int), new(big.Int)
	bigint.Mul(re, a.re, b.re).Sub(re, bigint.Mul(t, a.im, b.im))
	bigint.Mul(im, a.re, b.im).Add(im, bigint.Mul(t, a.im, b.re))
	return fixed{re.Rsh(re, uint(precision)), im.Rsh(im, uint(precision))}
}

// size returns an e >= 0 such that the number and its approximations are below 2^e.
func (a fixed) size(precision int) int {
	norm := new(big.Int).Abs(a.re)
	return max(norm.Add(norm, new(big.Int).Abs(a.im)).Add(norm, big.NewInt(8)).BitLen()-precision, 0)
}

// scaled returns a / 2^shift in floating point.
func (a fixed) scaled(shift int) complex128 {
	part := func(x *big.Int) float64 {
		f := new(big.Float).SetInt(x)
		rounded, _ := f.SetMantExp(f, -shift).Float64()
		return rounded
	}
	return complex(part(a.re), part(a.im))
}

// integer returns the integer that the number may be, or nil. The precision is at least 3.
func (a fixed) integer(precision int) *big.Int {
	m := nearest(a.re, precision)
	gap := new(big.Int).Lsh(m, uint(precision))
	if gap.Sub(gap, a.re).BitLen() > 1 || a.im.BitLen() > 1 {
		return nil
	}
	return m
}

// nearest rounds x / 2^shift, for a positive shift.
func nearest(x *big.Int, shift int) *big.Int {
	m := new(big.Int).Rsh(x, uint(shift-1))
	return m.Rsh(m.Add(m, big.NewInt(1)), 1)
}

// numbers gives the same algebraic integers, in the same order, at any precision above 2.
type numbers func(ctx context.Context, precision int) ([]fixed, error)

// rough is a precision that costs no more than any lower one.
const rough = 64

// size returns a size of all the numbers.
func (z numbers) size(ctx context.Context) (size int, err error) {
	values, err := z(ctx, rough)
	for _, v := range values {
		size = max(size, v.size(rough))
	}
	return size, err
}

// rootsOf returns the roots of a squarefree f, times its leading coefficient.
// The result is for one goroutine.
func rootsOf(f zpoly.Poly) numbers {
	n := len(f) - 1
	// The point x = T has the numerator T f' - n f over f'.
	w := make(zpoly.Poly, n)
	for i := range w {
		w[i] = new(big.Int).Mul(f[i], big.NewInt(int64(i-n)))
	}
	one := []*big.Int{big.NewInt(1)}
	r := &scaledRoots{lead: f[n], size: zpoly.Height(f) + 1}
	r.set = roots.NewSet(one, []roots.Component{{Q: f, W: []zpoly.Poly{zpoly.Trim(w)}, Denominators: one}})
	return r.at
}

type scaledRoots struct {
	set   *roots.Set
	sites []roots.Site
	lead  *big.Int
	size  int // by Cauchy's bound
	// boxes holds the best enclosures so far, which serve up to some precision.
	boxes     []roots.Coordinate
	precision int
}

func (r *scaledRoots) at(ctx context.Context, precision int) (values []fixed, err error) {
	if precision > r.precision {
		if err := r.enclose(ctx, max(precision+precision/8, 4*rough)); err != nil {
			return nil, err
		}
	}
	// A corner of the box is off by 1/4 in each part, and the division by less than 1.
	part := func(side roots.Interval) *big.Int {
		x := new(big.Int)
		if side[0] != nil {
			x.Lsh(bigint.Mul(x, side[0].Num(), r.lead), uint(precision))
			if below := side[0].Denom(); below.TrailingZeroBits() == uint(below.BitLen()-1) {
				return x.Rsh(x, below.TrailingZeroBits())
			}
			x.Quo(x, side[0].Denom())
		}
		return x
	}
	for _, box := range r.boxes {
		z := fixed{part(box.Re), part(box.Im)}
		if values = append(values, z); box.Im[0] != nil {
			values = append(values, fixed{z.re, new(big.Int).Neg(z.im)})
		}
	}
	return values, nil
}

func (r *scaledRoots) enclose(ctx context.Context, precision int) (err error) {
	if r.sites == nil {
		if r.sites, err = r.set.Isolate(ctx, true); err != nil {
			return err
		}
	}
	boxes := make([]roots.Coordinate, len(r.sites))
	for i, site := range r.sites {
		root, err := r.set.Enclose(ctx, site, precision+r.size+2)
		if err != nil {
			return err
		}
		boxes[i] = root.Box[0]
	}
	r.boxes, r.precision = boxes, precision
	return nil
}

// A polynomial has integer coefficients; atom i stands for the i-th of some numbers.
type polynomial []term

type term struct {
	coefficient *big.Int
	powers      []expr.Power
}

func (f polynomial) degree() (degree int) {
	for _, t := range f {
		d := 0
		for _, p := range t.powers {
			d += p.Exponent
		}
		degree = max(degree, d)
	}
	return degree
}

// on returns the function that evaluates f with number order[i] in the place of atom i.
//
// A product of d factors below R >= 1, each off by 2 and rounded at each step, is
// off by at most 4 d R^d. The guard bits reduce that, summed over the terms, to 1/2.
func (f polynomial) on(ctx context.Context, z numbers, precision int) (func(order []int) fixed, error) {
	size, err := z.size(ctx)
	if err != nil {
		return nil, err
	}
	degree, norm := f.degree(), new(big.Int)
	for _, t := range f {
		norm.Add(norm, new(big.Int).Abs(t.coefficient))
	}
	guard := norm.BitLen() + bits.Len(uint(8*degree)) + size*degree
	working := precision + guard
	values, err := z(ctx, working)
	if err != nil {
		return nil, err
	}
	unit := fixed{new(big.Int).Lsh(big.NewInt(1), uint(working)), new(big.Int)}
	known := map[[2]int]fixed{}
	var power func(i, exponent int) fixed
	power = func(i, exponent int) fixed {
		if exponent == 1 {
			return values[i]
		}
		p, ok := known[[2]int{i, exponent}]
		if !ok {
			p = power(i, exponent/2).times(power(i, exponent-exponent/2), working)
			known[[2]int{i, exponent}] = p
		}
		return p
	}
	return func(order []int) fixed {
		re, im, scratch := new(big.Int), new(big.Int), new(big.Int)
		for _, t := range f {
			product := unit
			for k, p := range t.powers {
				if factor := power(order[p.Atom], p.Exponent); k == 0 {
					product = factor
				} else {
					product = product.times(factor, working)
				}
			}
			re.Add(re, scratch.Mul(t.coefficient, product.re))
			im.Add(im, scratch.Mul(t.coefficient, product.im))
		}
		return fixed{re.Rsh(re, uint(guard)), im.Rsh(im, uint(guard))}
	}, nil
}

// mapped returns the values of a polynomial in one atom at n numbers.
func (z numbers) mapped(f polynomial, n int) numbers {
	return func(ctx context.Context, precision int) ([]fixed, error) {
		value, err := f.on(ctx, z, precision)
		if err != nil {
			return nil, err
		}
		values := make([]fixed, n)
		for i := range values {
			values[i] = value([]int{i})
		}
		return values, nil
	}
}
