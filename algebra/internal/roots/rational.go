package roots

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
)

var errNoPrime = errors.New("no prime serves: the polynomial is not squarefree")

const (
	// Of some primes, the one with the fewest roots is taken: a root modulo p that is
	// not rational costs a whole lift. For every bitsPerPrime of the leading
	// coefficient that is as dear as trying about eight more primes, so one more is tried.
	leastPrimes, bitsPerPrime = 3, 2000
	// guessBits is the modulus up to which a lift looks for a small fraction.
	guessBits = 4096
)

// rationalRoots returns those of q, which is not zero at 0. Such a root is the
// p-adic lift of a root modulo p, and an integer once multiplied by the leading
// coefficient.
func rationalRoots(ctx context.Context, q polynomial) ([]*big.Rat, error) {
	if q.degree() == 0 {
		return nil, nil
	}
	k, residues, err := fewestRoots(ctx, q)
	if err != nil || len(residues) == 0 {
		return nil, err
	}
	largest := 0 // bits of a root, by Fujiwara's bound
	for i, size := range q.sizes[:q.degree()] {
		largest = max(largest, 2+(size.ceiling()-q.leading().BitLen()+1)/(q.degree()-i))
	}
	// Precisions, in digits, that end with enough for that integer and its sign.
	ladder := []int{(q.leading().BitLen()+largest+1)/29 + 1}
	for ladder[0] > 1 {
		ladder = slices.Insert(ladder, 0, (ladder[0]+1)/2)
	}
	lifts := make([]*big.Int, len(residues))
	for i, r := range residues {
		lifts[i] = big.NewInt(int64(r))
	}
	moduli, short := make([]*big.Int, len(ladder)), 0
	for step, digits := range ladder {
		if moduli[step] = new(big.Int).Exp(big.NewInt(int64(k.P)), big.NewInt(int64(digits)), nil); moduli[step].BitLen() <= guessBits {
			short = step
		}
	}
	// The long coefficients are divided once for all the short moduli.
	coefs, found := newResiduePolynomial(q.coefs, moduli[short]).coefs, make([]*big.Rat, len(lifts))
	var value, slope *residuePolynomial
	for step, modulus := range moduli {
		if step > short {
			coefs = q.coefs
		}
		if step > 0 {
			slope = &residuePolynomial{zpoly.Derivative(value.coefs), value.modulus}
		}
		value = newResiduePolynomial(coefs, modulus)
		err := parallel.For(ctx, len(lifts), func(_, i int) {
			x := lifts[i]
			if found[i] != nil {
				return
			}
			if step > 0 {
				x.Sub(x, bigint.Product(value.at(x), new(big.Int).ModInverse(slope.at(x), moduli[step-1]))).Mod(x, modulus)
			}
			found[i] = guessRoot(q, x, modulus, step == len(ladder)-1)
		})
		if err != nil || !slices.Contains(found, nil) {
			return found, err
		}
	}
	return slices.DeleteFunc(found, func(t *big.Rat) bool { return t == nil }), nil
}

// guessRoot returns the root of q with the residue x, if it finds one. At the
// last precision it finds any.
func guessRoot(q polynomial, x, modulus *big.Int, last bool) *big.Rat {
	var t *big.Rat
	if last {
		t = new(big.Rat).SetFrac(symmetric(bigint.Product(x, q.leading()), modulus), q.leading())
	} else if modulus.BitLen() <= guessBits {
		t = smallFraction(x, modulus)
	}
	if t == nil || t.Sign() == 0 || new(big.Int).Rem(q.coefs[0], t.Num()).Sign() != 0 {
		return nil
	}
	if _, divides := zpoly.Quo(q.coefs, zpoly.Poly{new(big.Int).Neg(t.Num()), t.Denom()}); !divides {
		return nil
	}
	return t
}

// fewestRoots returns a field and all the roots of q there, which are simple.
func fewestRoots(ctx context.Context, q polynomial) (*field.Field, []uint32, error) {
	var best *field.Field
	var split upoly.Poly // the product of the linear factors
	tried := 0
	for k := range q.fields {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		image, t := upoly.Monic(k, zpoly.Mod(k, q.coefs)), upoly.Poly{0, 1}
		ring := upoly.NewQuotient(k, image)
		linear := upoly.GCD(k, image, upoly.Sub(k, ring.Pow(ring.Reduce(t), uint64(k.P)), t))
		if upoly.GCD(k, linear, upoly.Derivative(k, image)).Degree() > 0 {
			continue
		}
		if best == nil || len(linear) < len(split) {
			best, split = k, linear
		}
		if tried++; tried >= leastPrimes+q.leading().BitLen()/bitsPerPrime || split.Degree() == 0 {
			return best, upoly.Roots(best, split), nil
		}
	}
	return nil, nil, errNoPrime
}

// A residuePolynomial has its coefficients nearly reduced modulo a large number.
type residuePolynomial struct {
	coefs   []*big.Int
	modulus *bigint.Divisor
}

func newResiduePolynomial(coefs []*big.Int, modulus *big.Int) *residuePolynomial {
	r := &residuePolynomial{make([]*big.Int, len(coefs)), bigint.NewDivisor(modulus)}
	for i, c := range coefs {
		if r.coefs[i] = c; c.CmpAbs(modulus) > 0 {
			r.coefs[i] = r.modulus.Mod(new(big.Int), c)
		}
	}
	return r
}

// at evaluates by baby and giant steps, which need few divisions.
func (r *residuePolynomial) at(x *big.Int) *big.Int {
	powers := []*big.Int{one}
	for len(powers)*len(powers) < len(r.coefs) || len(powers) < 2 {
		powers = append(powers, r.modulus.Mod(new(big.Int), bigint.Product(powers[len(powers)-1], x)))
	}
	stride := len(powers) - 1
	sum := new(big.Int)
	var term big.Int
	for first := (len(r.coefs) - 1) / stride * stride; first >= 0; first -= stride {
		next := bigint.Product(sum, powers[stride])
		for i, c := range r.coefs[first:min(first+stride, len(r.coefs))] {
			next.Add(next, bigint.Mul(&term, c, powers[i]))
		}
		r.modulus.Mod(sum, next)
	}
	return sum
}
