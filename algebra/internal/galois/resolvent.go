package galois

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/geores/geores/algebra/internal/perm"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/system/expr"
)

// The limits on a resolvent: on its degree, times the terms of the expression,
// on the length of one term, and on its own. A product at the top of the tree holds several times that.
const (
	maxValueBits      = 1 << 22
	maxConjugateTerms = 1 << 20
	maxResolventBits  = 1 << 27
)

// Resolvent returns the product of T - v over the values v, at the roots of a
// squarefree f, of the distinct polynomials that arise from theta when the roots
// are permuted. Atom i of theta, below the degree of f, stands for a root.
// The result is primitive, with a positive leading coefficient.
func Resolvent(ctx context.Context, f zpoly.Poly, theta expr.Sum) (zpoly.Poly, error) {
	orders, err := conjugates(ctx, theta, len(f)-1)
	if err != nil {
		return nil, err
	}
	// The roots, scaled, are below 2^(height+1), and so is the scale.
	for _, t := range theta {
		if t.Monomial.Factors()*(zpoly.Height(f)+1) > maxValueBits {
			return nil, fmt.Errorf("the resolvent is too large: a term of degree %d could have over %d digits", t.Monomial.Factors(), maxValueBits*3/10)
		}
	}
	integral, scale := clearDenominators(theta, zpoly.Lead(f))
	z := rootsOf(f)
	value, err := integral.on(ctx, z, rough)
	if err != nil {
		return nil, err
	}
	// The coefficients of a product of some factors add up to at most M = 2^length.
	// The N leaves and the roundings then make an error below 8 N^2 M.
	length := 0
	for _, order := range orders {
		length += value(order).size(rough) + 1
	}
	if total := length * len(orders); total > maxResolventBits {
		return nil, fmt.Errorf("the resolvent is too large: it has degree %d, and up to %d digits in all", len(orders), total*3/10)
	}
	precision := length + 2*bits.Len(uint(len(orders))) + 5
	if value, err = integral.on(ctx, z, precision); err != nil {
		return nil, err
	}
	re, _, err := expand(ctx, orders, value, precision)
	if err != nil {
		return nil, err
	}
	// Its roots are scale times those wanted.
	power := big.NewInt(1)
	for i, c := range re {
		re[i] = nearest(c, precision)
		re[i].Mul(re[i], power)
		power.Mul(power, scale)
	}
	return zpoly.Primitive(re), nil
}

// RootsNamed returns the number of roots that theta needs.
func RootsNamed(theta expr.Sum) (count int) {
	for _, t := range theta {
		for p := range t.Monomial.Powers {
			count = max(count, int(p.Atom)+1)
		}
	}
	return count
}

// conjugates returns an order of n roots for each distinct image of theta.
func conjugates(ctx context.Context, theta expr.Sum, n int) ([][]int, error) {
	orders := [][]int{perm.Range(0, RootsNamed(theta))}
	seen := map[string]bool{spell(theta, orders[0]): true}
	for i := 0; i < len(orders); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(orders)*len(theta) > maxConjugateTerms {
			return nil, fmt.Errorf("the resolvent is too large: its degree is over %d", len(orders)-1)
		}
		// The cycles on all the roots and on the first two generate every permutation.
		for _, length := range []int{n, min(n, 2)} {
			order := slices.Clone(orders[i])
			for k, root := range order {
				if root < length {
					order[k] = (root + 1) % length
				}
			}
			if key := spell(theta, order); !seen[key] {
				seen[key], orders = true, append(orders, order)
			}
		}
	}
	return orders, nil
}

// spell returns a key for theta with its atoms renamed.
func spell(theta expr.Sum, order []int) string {
	terms := make([]string, len(theta))
	for k, t := range theta {
		powers := slices.Collect(t.Monomial.Powers)
		for i, p := range powers {
			powers[i].Atom = expr.Atom(order[p.Atom])
		}
		terms[k] = fmt.Sprintf("%v %d %s", t.Coefficient, len(powers), expr.NewMonomial(powers...))
	}
	slices.Sort(terms)
	return strings.Join(terms, "")
}

// clearDenominators returns an integer polynomial F and a positive scale for which
// F(lead r) = scale theta(r).
func clearDenominators(theta expr.Sum, lead *big.Int) (polynomial, *big.Int) {
	degree, common := 0, big.NewInt(1)
	for _, t := range theta {
		degree = max(degree, t.Monomial.Factors())
		common.Mul(common, expr.Mul(t.Coefficient, expr.Integer(common)).Denom())
	}
	scale := expr.Mul(expr.Integer(common), expr.Pow(expr.Integer(new(big.Int).Abs(lead)), degree))
	f := make(polynomial, len(theta))
	for k, t := range theta {
		c := expr.Mul(t.Coefficient, scale).Num()
		f[k] = term{new(big.Int).Quo(c, expr.Pow(expr.Integer(lead), t.Monomial.Factors()).Num()), slices.Collect(t.Monomial.Powers)}
	}
	return f, scale.Num()
}

// expand returns the real and the imaginary part of the product of T - value(order), in fixed point.
func expand(ctx context.Context, orders [][]int, value func([]int) fixed, precision int) (re, im zpoly.Poly, err error) {
	if len(orders) == 1 {
		v := value(orders[0])
		one := new(big.Int).Lsh(big.NewInt(1), uint(precision))
		return zpoly.Poly{new(big.Int).Neg(v.re), one}, zpoly.Trim(zpoly.Poly{new(big.Int).Neg(v.im)}), ctx.Err()
	}
	a, b, err := expand(ctx, orders[:len(orders)/2], value, precision)
	if err != nil {
		return nil, nil, err
	}
	c, d, err := expand(ctx, orders[len(orders)/2:], value, precision)
	if err != nil {
		return nil, nil, err
	}
	rounded := func(p zpoly.Poly) zpoly.Poly {
		for i, x := range p {
			p[i] = new(big.Int).Rsh(x, uint(precision))
		}
		return zpoly.Trim(p)
	}
	ac, bd, sums := zpoly.Mul(a, c), zpoly.Mul(b, d), zpoly.Mul(zpoly.Add(a, b), zpoly.Add(c, d))
	return rounded(zpoly.Sub(ac, bd)), rounded(zpoly.Sub(sums, zpoly.Add(ac, bd))), nil
}
