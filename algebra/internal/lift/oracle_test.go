package lift

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// slowRing is (Z/modulus)[T]/(Q) by the schoolbook. q lacks its leading 1.
type slowRing struct {
	modulus *big.Int
	q       []*big.Int
}

func zeros(n int) []*big.Int {
	a := make([]*big.Int, n)
	for i := range a {
		a[i] = new(big.Int)
	}
	return a
}

func (r slowRing) constant(c int64) []*big.Int {
	a := zeros(len(r.q))
	a[0].SetInt64(c)
	return a
}

// addProduct returns sum + c*a*b.
func (r slowRing) addProduct(sum []*big.Int, c *big.Int, a, b []*big.Int) []*big.Int {
	d, product := len(r.q), zeros(len(a)+len(b))
	for i := range a {
		for j := range b {
			product[i+j].Add(product[i+j], new(big.Int).Mul(a[i], b[j]))
		}
	}
	for top := len(product) - 1; top >= d; top-- {
		product[top].Mod(product[top], r.modulus)
		for i, qi := range r.q {
			product[top-d+i].Sub(product[top-d+i], new(big.Int).Mul(product[top], qi))
		}
	}
	for i, x := range product[:d] {
		x.Mul(x, c).Add(x, sum[i]).Mod(x, r.modulus)
	}
	return product[:d]
}

func (r slowRing) mul(a, b []*big.Int) []*big.Int {
	return r.addProduct(r.constant(0), big.NewInt(1), a, b)
}

func nonzero(a []*big.Int) bool {
	return slices.ContainsFunc(a, func(c *big.Int) bool { return c.Sign() != 0 })
}

// substitute checks that lifted is a resolution of roots of the program modulo
// p^digits. By Hensel's lemma only one such reduces to res.
func substitute(program *system.Program, res resolution.Resolution, form []int64, lifted []*big.Int, digits int) error {
	f, d := res.Field, res.Degree()
	r := slowRing{new(big.Int).Exp(big.NewInt(int64(f.P)), big.NewInt(int64(digits)), nil), lifted[:d]}
	for i, poly := range append([]upoly.Poly{res.Q}, res.W...) {
		for k, c := range poly.Low(d).Padded(d) {
			if f.FromBig(lifted[i*d+k]) != c {
				return errors.New("not a lift of the resolution")
			}
		}
	}
	derivative, inverse := zeros(d), zeros(d)
	for k, c := range append(slices.Clone(r.q[1:]), big.NewInt(1)) {
		derivative[k].Mul(c, big.NewInt(int64(k+1)))
	}
	first, _ := upoly.InverseMod(f, upoly.Derivative(f, res.Q), res.Q)
	for k, c := range first {
		inverse[k].SetInt64(int64(c))
	}
	for right := 1; right < digits; right *= 2 {
		inverse = r.mul(inverse, r.addProduct(r.constant(2), big.NewInt(-1), inverse, derivative))
	}
	values := [][]*big.Int{r.constant(1)}
	miss := r.mul(values[0], []*big.Int{new(big.Int), big.NewInt(-1)})
	for i, c := range form {
		values = append(values, r.mul(lifted[(1+i)*d:][:d], inverse))
		miss = r.addProduct(miss, big.NewInt(c), values[1+i], values[0])
	}
	if nonzero(miss) {
		return errors.New("the form is not T")
	}
	for _, step := range program.Steps {
		sum := r.constant(0)
		for _, t := range step {
			c := new(big.Int).ModInverse(program.Constants[t.Coefficient].Denom(), r.modulus)
			sum = r.addProduct(sum, c.Mul(c, program.Constants[t.Coefficient].Num()), values[t.Left], values[t.Right])
		}
		values = append(values, sum)
	}
	for i, output := range program.Outputs {
		if nonzero(values[output]) {
			return fmt.Errorf("equation %d does not vanish", i+1)
		}
	}
	return nil
}
