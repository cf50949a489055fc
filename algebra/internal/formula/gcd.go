package formula

import (
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
)

const (
	// maxBits bounds the integers of a gcd, whose length is the product of the degrees.
	maxBits = 1 << 19
	// evaluationTries is the number of points tried for each variable.
	evaluationTries = 2
)

// commonTerm returns the greatest term that divides the polynomials, which are not all zero.
func commonTerm(polys ...poly) poly {
	var least []byte
	content := new(big.Int)
	for _, a := range polys {
		for key, c := range a {
			if least == nil {
				least = []byte(key)
			}
			for v := range least {
				least[v] = min(least[v], key[v])
			}
			content = bigint.GCD(new(big.Int), content, c)
		}
	}
	return poly{string(least): content}
}

// gcd returns a common divisor of a, which is not zero, and b. It is the greatest unless
// that is beyond the heuristic of Char, Geddes and Gonnet: put a large integer for a
// variable, take the gcd, and read its coefficients as digits in that base.
func gcd(a, b poly) poly {
	if len(b) == 0 {
		return a
	}
	shared := commonTerm(a, b)
	if g := heuristic(a.over(commonTerm(a)), b.over(commonTerm(b)), len(a.lead())-1); g != nil {
		return product(1, shared, g)
	}
	return shared
}

// heuristic returns the gcd of polynomials in the variables up to v, or nil if it gives up.
func heuristic(a, b poly, v int) poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	} else if len(a) == 1 || len(b) == 1 {
		return commonTerm(a, b)
	}
	variables := len(a.lead())
	content := constant(variables, commonContent(a, b))
	a, b = a.over(content), b.over(content)
	// Any base above twice the smaller height makes a divisor of both the greatest.
	bits := min(a.bits(), b.bits()) + 6
	for try := 0; try < evaluationTries && bits*max(a.degree(v), b.degree(v)) <= maxBits; try, bits = try+1, 2*bits {
		base := new(big.Int).Lsh(big.NewInt(1), uint(bits))
		base.Add(base, big.NewInt(int64(2*v+1)))
		image := heuristic(a.at(v, base), b.at(v, base), v-1)
		if image == nil {
			return nil
		}
		if g := image.digits(v, base); g != nil {
			if g = g.over(constant(variables, commonContent(g))); a.over(g) != nil && b.over(g) != nil {
				return product(1, content, g)
			}
		}
	}
	return nil
}

func commonContent(polys ...poly) *big.Int {
	term := commonTerm(polys...)
	return term[term.lead()]
}

func (a poly) bits() (bits int) {
	for _, c := range a {
		bits = max(bits, c.BitLen())
	}
	return bits
}

// at returns a with x for variable v.
func (a poly) at(v int, x *big.Int) poly {
	powers, value := []*big.Int{big.NewInt(1)}, poly{}
	for e := range a.degree(v) {
		powers = append(powers, bigint.Mul(new(big.Int), powers[e], x))
	}
	for key, c := range a {
		value.addTerm(key[:v]+"\x00"+key[v+1:], bigint.Mul(new(big.Int), c, powers[key[v]]))
	}
	return value
}

// digits undoes at, for coefficients below half the base. It returns nil for too high a degree.
func (a poly) digits(v int, base *big.Int) poly {
	found, half := poly{}, new(big.Int).Rsh(base, 1)
	for key, c := range a {
		for monomial := []byte(key); c.Sign() != 0; monomial[v]++ {
			if monomial[v] == 255 {
				return nil
			}
			digit := new(big.Int)
			c, _ = new(big.Int).DivMod(new(big.Int).Add(c, half), base, digit)
			found.addTerm(string(monomial), digit.Sub(digit, half))
		}
	}
	return found
}
