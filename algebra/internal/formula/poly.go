package formula

import (
	"maps"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

// A poly is a short polynomial over Z. Each key has a byte for each exponent, so keys
// compare as the monomials do in Lex order. No coefficient is zero, or ever changed.
type poly map[string]*big.Int

func fromResult(f result.Polynomial) poly {
	a, key := poly{}, make([]byte, len(f.Variables))
	for t, c := range f.Numerators {
		for v := range key {
			key[v] = byte(f.Exponents[t*len(key)+v])
		}
		a[string(key)] = c
	}
	return a
}

// result returns a with its terms in Grevlex order, in the field of the characteristic.
func (a poly) result(variables []string, characteristic uint32) result.Polynomial {
	monomial := func(key string) (m mpoly.Monomial) {
		for _, e := range []byte(key) {
			m = append(m, uint32(e))
		}
		return m
	}
	f := result.Polynomial{Variables: variables, Denominator: big.NewInt(1)}
	for _, key := range slices.SortedFunc(maps.Keys(a), func(x, y string) int { return mpoly.Grevlex.Compare(monomial(y), monomial(x)) }) {
		if c := zpoly.InField([]*big.Int{a[key]}, characteristic)[0]; c.Sign() != 0 {
			f.Numerators, f.Exponents = append(f.Numerators, c), append(f.Exponents, monomial(key)...)
		}
	}
	return f
}

func constant(variables int, c *big.Int) poly { return poly{string(make([]byte, variables)): c} }

// lead returns the greatest key of a polynomial other than zero.
func (a poly) lead() (greatest string) {
	for key := range a {
		greatest = max(greatest, key)
	}
	return greatest
}

func (a poly) isConstant() bool {
	return len(a) == 1 && a.lead() == string(make([]byte, len(a.lead())))
}

// addTerm changes a.
func (a poly) addTerm(key string, c *big.Int) {
	if a[key] != nil {
		c = new(big.Int).Add(a[key], c)
	}
	if a[key] = c; c.Sign() == 0 {
		delete(a, key)
	}
}

// addMultiple adds c times a monomial times b to a, which it changes.
func (a poly) addMultiple(c *big.Int, monomial string, b poly) {
	for key, d := range b {
		product := []byte(key)
		for v := range product {
			product[v] += monomial[v]
		}
		a.addTerm(string(product), new(big.Int).Mul(c, d))
	}
}

func product(c int64, first poly, others ...poly) poly {
	a := poly{}
	for key, d := range first {
		a[key] = new(big.Int).Mul(d, big.NewInt(c))
	}
	for _, b := range others {
		next := poly{}
		for key, d := range a {
			next.addMultiple(d, key, b)
		}
		a = next
	}
	return a
}

func sum(a, b poly) poly {
	total := poly{}
	maps.Copy(total, a)
	for key, c := range b {
		total.addTerm(key, c)
	}
	return total
}

func (a poly) derivative(v int) poly {
	d := poly{}
	for key, c := range a {
		if lower := []byte(key); key[v] > 0 {
			lower[v]--
			d[string(lower)] = new(big.Int).Mul(c, big.NewInt(int64(key[v])))
		}
	}
	return d
}

func (a poly) degree(v int) (degree int) {
	for key := range a {
		degree = max(degree, int(key[v]))
	}
	return degree
}

// over returns a/b, or nil unless b, which is not zero, divides a.
func (a poly) over(b poly) poly {
	quotient, rest, lead := poly{}, sum(a, nil), b.lead()
	room := make([]int, len(lead))
	for v := range room {
		room[v] = a.degree(v) - b.degree(v)
	}
	for len(rest) > 0 {
		key := []byte(rest.lead())
		c, remainder := new(big.Int).QuoRem(rest[string(key)], b[lead], new(big.Int))
		for v, e := range key {
			if key[v] -= lead[v]; e < lead[v] || int(key[v]) > room[v] {
				return nil
			}
		}
		if remainder.Sign() != 0 {
			return nil
		}
		quotient[string(key)] = c
		rest.addMultiple(new(big.Int).Neg(c), string(key), b)
	}
	return quotient
}
