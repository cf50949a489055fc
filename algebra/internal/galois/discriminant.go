package galois

import (
	"context"
	"iter"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
)

// images yields f modulo each prime from a start on that leaves it its degree.
func images(f zpoly.Poly, start uint32) iter.Seq2[*field.Field, upoly.Poly] {
	return func(yield func(*field.Field, upoly.Poly) bool) {
		for p := start | 1; p < 1<<31; p += 2 {
			if !field.IsPrime(p) {
				continue
			}
			k := field.New(p)
			if image := zpoly.Mod(k, f); len(image) == len(f) && !yield(k, image) {
				return
			}
		}
	}
}

const (
	// A number that is no square is one modulo half of all primes, so it passes for
	// one at squareSample of them with a chance of about 2^-128.
	squareSample = 128
	// cheapDiscriminant bounds the length of a discriminant that is computed unasked.
	cheapDiscriminant = 1 << 18
)

// hasSquareDiscriminant tells whether the group of f is even. One prime can
// prove that it is not; to prove that it is takes the whole discriminant.
func hasSquareDiscriminant(ctx context.Context, f zpoly.Poly, rng *rand.Rand, certify bool) (square, proved bool, err error) {
	n := len(f) - 1
	// Hadamard's bound on Sylvester's matrix of f and f', and a bit for the sign.
	length := (2*n-1)*(zpoly.Height(f)+2*bits.Len(uint(n+1))) + 1
	value, modulus, seen := new(big.Int), big.NewInt(1), 0
	for k, image := range images(f, 1<<30+rng.Uint32N(1<<29)) {
		if err := ctx.Err(); err != nil {
			return false, false, err
		}
		residue := discriminant(k, image)
		if k.Pow(residue, uint64(k.P/2)) == k.P-1 {
			return false, true, nil
		}
		digit := k.Mul(k.Sub(residue, k.FromBig(value)), k.Inv(k.FromBig(modulus)))
		value.Add(value, new(big.Int).Mul(modulus, big.NewInt(int64(digit))))
		if modulus.Mul(modulus, big.NewInt(int64(k.P))).BitLen() > length {
			root := new(big.Int).Sqrt(value)
			return value.BitLen() < length && root.Mul(root, root).Cmp(value) == 0, true, nil
		}
		if seen++; seen == squareSample && length > cheapDiscriminant && !certify {
			break
		}
	}
	return true, false, nil
}

// discriminant returns (-1)^(n(n-1)/2) Res(f, f') over the leading coefficient.
func discriminant(k *field.Field, f upoly.Poly) uint32 {
	n, monic := f.Degree(), upoly.Monic(k, f)
	_, d := upoly.InverseAndResultant(k, upoly.Derivative(k, monic), monic)
	if n/2%2 == 1 {
		d = k.Neg(d)
	}
	return k.Mul(d, k.Pow(f.Lead(), uint64(2*n-2)))
}
