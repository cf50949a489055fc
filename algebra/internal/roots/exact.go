package roots

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
)

// homogeneous returns f(a/b) * b^degree, for t = a/b and a degree at least f's.
func (f polynomial) homogeneous(t *big.Rat, degree int) *big.Int {
	// Horner's rule takes runs of terms. Neighbouring runs are then joined, so that
	// long powers are seldom needed.
	const run = 64
	powers := []*big.Int{one} // of b
	for len(powers) <= min(run, degree+1) {
		powers = append(powers, bigint.Product(powers[len(powers)-1], t.Denom()))
	}
	sums := newIntegers(degree/run + 1)
	var term big.Int
	for k, sum := range sums {
		top := min(k*run+run-1, degree)
		for i := min(top, f.degree()); i >= k*run; i-- {
			if sum.Mul(sum, t.Num()); t.IsInt() {
				sum.Add(sum, f.coefs[i])
			} else {
				sum.Add(sum, term.Mul(f.coefs[i], powers[top-i]))
			}
		}
	}
	if len(sums) == 1 {
		return sums[0]
	}
	// To the power of a run's length, and of the last one's.
	a, b, last := term.Exp(t.Num(), big.NewInt(run), nil), powers[run], powers[degree%run+1]
	for ; len(sums) > 1; a, b = bigint.Product(a, a), bigint.Product(b, b) {
		joined := sums[:0]
		for ; len(sums) > 1; sums = sums[2:] {
			factor := b
			if len(sums) == 2 {
				factor, last = last, bigint.Product(last, b)
			}
			sum := bigint.Product(sums[0], factor)
			joined = append(joined, sum.Add(sum, bigint.Product(sums[1], a)))
		}
		sums = append(joined, sums...)
	}
	return sums[0]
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

// A split is a factor of q, and its cofactor.
type split struct{ factor, cofactor polynomial }

// splitByGCD returns the gcd of q and w, which may be one of the known factors.
// No image has a gcd of lower degree, so a common divisor of the least degree
// seen is the gcd. That is often short where q and w are long, so it is found
// from its images rather than by zpoly.GCD.
func splitByGCD(ctx context.Context, q, w polynomial, known []*split) (*split, error) {
	var residues []*big.Int
	var modulus *big.Int
	images := 0
	divides := func(factor polynomial) bool {
		_, ok := zpoly.Quo(zpoly.Trim(w.coefs), factor.coefs)
		return ok
	}
	for k := range q.fields {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		image := upoly.GCD(k, zpoly.Mod(k, q.coefs), zpoly.Mod(k, w.coefs))
		for _, s := range known {
			if slices.Equal(upoly.Monic(k, zpoly.Mod(k, s.factor.coefs)), image) && divides(s.factor) {
				return s, nil
			}
		}
		if residues == nil || len(image) < len(residues) {
			residues, modulus, images = newIntegers(len(image)), big.NewInt(1), 0
		} else if len(image) > len(residues) {
			continue
		}
		inverse := k.Inv(k.FromBig(modulus))
		for i, r := range residues {
			r.Add(r, bigint.Product(modulus, big.NewInt(int64(k.Mul(k.Sub(image[i], k.FromBig(r)), inverse)))))
		}
		modulus = bigint.Product(modulus, big.NewInt(int64(k.P)))
		if images++; images&(images-1) != 0 {
			continue
		}
		if gcd, ok := primitiveFrom(residues, modulus); ok {
			if gcd.degree() == 0 {
				return &split{gcd, q}, nil
			}
			if cofactor, ok := zpoly.Quo(q.coefs, gcd.coefs); ok && divides(gcd) {
				return &split{gcd, newPolynomial(cofactor)}, nil
			}
		}
	}
	return nil, errNoPrime
}

// primitiveFrom guesses the primitive multiple of a monic polynomial over Q
// from its residues.
func primitiveFrom(residues []*big.Int, modulus *big.Int) (polynomial, bool) {
	denominator := big.NewInt(1)
	for _, r := range residues {
		scaled := bigint.Product(r, denominator)
		fraction := smallFraction(scaled.Mod(scaled, modulus), modulus)
		if fraction == nil {
			return polynomial{}, false
		}
		if denominator = bigint.Product(denominator, fraction.Denom()); 2*denominator.BitLen() > modulus.BitLen() {
			return polynomial{}, false
		}
	}
	coefs := make([]*big.Int, len(residues))
	for i, r := range residues {
		coefs[i] = symmetric(bigint.Product(r, denominator), modulus)
	}
	return newPolynomial(zpoly.Primitive(coefs)), true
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
