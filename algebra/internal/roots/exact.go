package roots

import (
	"context"
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// homogeneous returns f(a/b) * b^degree, for t = a/b and a degree at least f's.
func (f polynomial) homogeneous(t *big.Rat, degree int) *big.Int {
	sum, power := new(big.Int), big.NewInt(1)
	for i := degree; i >= 0; i-- {
		if sum = product(sum, t.Num()); i < len(f.coefs) {
			sum.Add(sum, product(f.coefs[i], power))
		}
		power = product(power, t.Denom())
	}
	return sum
}

// quotient returns f/g, for a primitive g, if g divides f.
func (f polynomial) quotient(g polynomial) (polynomial, bool) {
	d := g.degree()
	if f.degree() < d {
		return polynomial{}, false
	}
	quotient, leading := newIntegers(f.degree()-d+1), bigint.NewDivisor(g.leading())
	var rest, term big.Int
	for k := f.degree(); k >= 0; k-- {
		rest.Set(f.coefs[k])
		for i := max(0, k-len(quotient)+1); i < min(d, k+1); i++ {
			rest.Sub(&rest, bigint.Mul(&term, g.coefs[i], quotient[k-i]))
		}
		remainder := &rest
		if k >= d {
			_, remainder = leading.QuoRem(quotient[k-d], &term, &rest)
		}
		if remainder.Sign() != 0 {
			return polynomial{}, false
		}
	}
	return newPolynomial(quotient), true
}

func (f polynomial) modulo(k *field.Field) upoly.Poly {
	image := make([]uint32, len(f.coefs))
	for i, c := range f.coefs {
		image[i] = k.FromBig(c)
	}
	return upoly.Trim(image)
}

// fields yields, without end in practice, prime fields in which q keeps its
// degree; first those with the longest transforms.
func (f polynomial) fields(yield func(*field.Field) bool) {
	for step := uint32(1 << 20); step > 1; step /= 2 {
		for p := 1<<30 - step + 1; p > 1<<29; p -= 2 * step {
			if !field.IsPrime(p) {
				continue
			}
			if k := field.New(p); k.FromBig(f.leading()) != 0 && !yield(k) {
				return
			}
		}
	}
}

// splitByGCD returns the gcd of q and w, and its cofactor in q. No image has a
// gcd of lower degree, so a common divisor of the least degree seen is the gcd.
func splitByGCD(ctx context.Context, q, w polynomial) (gcd, cofactor polynomial, err error) {
	var residues []*big.Int
	var modulus *big.Int
	images := 0
	for k := range q.fields {
		if err := ctx.Err(); err != nil {
			return gcd, cofactor, err
		}
		image := upoly.GCD(k, q.modulo(k), w.modulo(k))
		if residues == nil || len(image) < len(residues) {
			residues, modulus, images = newIntegers(len(image)), big.NewInt(1), 0
		} else if len(image) > len(residues) {
			continue
		}
		inverse := k.Inv(k.FromBig(modulus))
		for i, r := range residues {
			r.Add(r, product(modulus, big.NewInt(int64(k.Mul(k.Sub(image[i], k.FromBig(r)), inverse)))))
		}
		modulus = product(modulus, big.NewInt(int64(k.P)))
		if images++; images&(images-1) != 0 {
			continue
		}
		if gcd, ok := primitiveFrom(residues, modulus); ok {
			if gcd.degree() == 0 {
				return gcd, q, nil
			}
			if cofactor, ok := q.quotient(gcd); ok {
				if _, ok := w.quotient(gcd); ok {
					return gcd, cofactor, nil
				}
			}
		}
	}
	return gcd, cofactor, errNoPrime
}

// primitiveFrom guesses the primitive multiple of a monic polynomial over Q
// from its residues.
func primitiveFrom(residues []*big.Int, modulus *big.Int) (polynomial, bool) {
	denominator := big.NewInt(1)
	for _, r := range residues {
		scaled := product(r, denominator)
		fraction := smallFraction(scaled.Mod(scaled, modulus), modulus)
		if fraction == nil {
			return polynomial{}, false
		}
		if denominator = product(denominator, fraction.Denom()); 2*denominator.BitLen() > modulus.BitLen() {
			return polynomial{}, false
		}
	}
	coefs := make([]*big.Int, len(residues))
	content := new(big.Int)
	for i, r := range residues {
		coefs[i] = symmetric(product(r, denominator), modulus)
		content.GCD(nil, nil, content, coefs[i])
	}
	for _, c := range coefs {
		c.Quo(c, content)
	}
	return newPolynomial(coefs), true
}

// symmetric replaces x by its residue of least absolute value.
func symmetric(x, modulus *big.Int) *big.Int {
	if x.Mod(x, modulus); shifted(x, 1).Cmp(modulus) > 0 {
		x.Sub(x, modulus)
	}
	return x
}

// smallFraction guesses the fraction with the residue x, if one has terms well
// below the square root of the modulus.
func smallFraction(x, modulus *big.Int) *big.Rat {
	const margin = 4 // bits
	limit := modulus.BitLen()/2 - margin
	r, s, u, v := new(big.Int).Set(modulus), new(big.Int).Set(x), new(big.Int), big.NewInt(1)
	var quotient, term big.Int
	for s.BitLen() > limit {
		quotient.QuoRem(r, s, &term)
		r.Set(&term)
		u.Sub(u, term.Mul(&quotient, v))
		r, s, u, v = s, r, v, u
	}
	if v.BitLen() > limit {
		return nil
	}
	return new(big.Rat).SetFrac(s, v)
}
