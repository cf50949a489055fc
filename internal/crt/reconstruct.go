package crt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/modular"
)

var (
	// ErrShort means that the images hold too few bits for the bound.
	ErrShort = errors.New("too few bits to reconstruct the coefficients")
	// ErrInconsistent means that an image is corrupt, or is not the one that the witness saw.
	ErrInconsistent = errors.New("the images do not agree with their witness")
)

const (
	// The modulus must exceed the numerators by leastSlack bits. Digits beyond
	// fullSlack bits are not read: they would only cost time.
	leastSlack = marginBits - 8
	fullSlack  = 128
	// maxFactor bounds what a denominator may lack. All of c >= 4 combinations
	// lose a larger factor with a chance below 2^-40.
	maxFactor = 1 << 14
)

// Reconstruct returns the coefficients in [start, end) of the section of which
// these are images. It skips those that the bound calls corrupt, and of several
// at one prime uses the longest.
func Reconstruct(ctx context.Context, images []modular.Image, bound Bound, start, end int) (Range, error) {
	if start < 0 || end < start || bound.Bits < 0 || bound.Denominator == nil || bound.Denominator.Sign() <= 0 {
		return Range{}, fmt.Errorf("cannot reconstruct coefficients %d to %d: bad range or bound", start, end)
	}
	if start == end {
		return Range{Start: start, Denominator: big.NewInt(1)}, nil
	}
	images, err := chooseDigits(images, bound, end)
	if err != nil {
		return Range{}, err
	}
	c, err := newCombiner(ctx, images, bound.Denominator, leafSize(images))
	if err != nil {
		return Range{}, err
	}
	values, factors := make([]big.Int, end-start), make([]int64, end-start)
	spaces := make([]workspace, parallel.Width(ctx))
	var failed atomic.Bool
	err = parallel.For(ctx, (len(values)+bigint.Batch-1)/bigint.Batch, func(lane, b int) {
		if failed.Load() {
			return
		}
		first := b * bigint.Batch
		part := c.combine(start+first, min(bigint.Batch, len(values)-first), &spaces[lane])
		for i := range part {
			if factors[first+i] = clearFactor(&part[i], c.modulus, bound.Bits); factors[first+i] == 0 {
				failed.Store(true)
				return
			}
			values[first+i].Set(&part[i])
		}
	})
	if err != nil {
		return Range{}, err
	}
	if failed.Load() {
		return Range{}, ErrInconsistent
	}
	return overOneDenominator(start, values, factors, bound.Denominator), nil
}

// chooseDigits returns images at distinct primes, cut to the digits that are needed.
func chooseDigits(images []modular.Image, bound Bound, end int) ([]modular.Image, error) {
	var chosen []modular.Image
	used := make(map[uint32]bool)
	for _, prime := range bound.Corrupt {
		used[prime] = true
	}
	slack := -float64(bound.Bits)
	longestFirst := func(a, b modular.Image) int { return cmp.Compare(b.Exponent, a.Exponent) }
	for _, image := range slices.SortedStableFunc(slices.Values(images), longestFirst) {
		if used[image.Prime] || slack >= fullSlack {
			continue
		}
		if image.Exponent < 1 || image.Len() < end || !usablePrime(image.Prime) {
			return nil, fmt.Errorf("the image modulo %d is malformed: %w", image.Prime, ErrInconsistent)
		}
		size, length := modulusBits(image.Prime, 1), image.Len()
		image.Exponent = min(image.Exponent, int(math.Ceil((fullSlack-slack)/size)))
		image.Digits = image.Digits[:image.Exponent*length]
		slack += float64(image.Exponent) * size
		chosen, used[image.Prime] = append(chosen, image), true
	}
	if slack < leastSlack {
		return nil, ErrShort
	}
	return chosen, nil
}

func usablePrime(p uint32) bool { return p < 1<<31 && field.IsPrime(p) }

func checkDigits(prime uint32, exponent int, digits []uint32, length int) error {
	switch {
	case !usablePrime(prime):
		return fmt.Errorf("%d is not a prime below 2^31", prime)
	case exponent < 1 || exponent > math.MaxInt32 || len(digits) != exponent*length:
		return fmt.Errorf("%d digits for %d values and the exponent %d", len(digits), length, exponent)
	case slices.ContainsFunc(digits, func(d uint32) bool { return d >= prime }):
		return fmt.Errorf("a digit is not below %d", prime)
	}
	return nil
}

// clearFactor finds the least f <= maxFactor for which y*f, modulo m, is below
// f*2^size, and puts that residue in y. It returns zero if there is no such f.
func clearFactor(y, m *big.Int, size int) int64 {
	if y.BitLen() <= size {
		return 1
	}
	// Euclid's algorithm keeps r = t*y modulo m.
	r0, r1, t0, t1 := new(big.Int).Set(m), new(big.Int).Set(y), int64(0), int64(1)
	for q := new(big.Int); r1.BitLen()-r0.BitLen() > -32; {
		q.QuoRem(r0, r1, r0)
		r0, r1, t0, t1 = r1, r0, t1, t0-q.Int64()*t1
		f := max(t1, -t1)
		if f > maxFactor {
			break
		}
		if r1.CmpAbs(q.Lsh(q.SetInt64(f), uint(size))) < 0 {
			y.Mul(r1, q.SetInt64(t1/f))
			return f
		}
	}
	return 0
}

// overOneDenominator gathers the fractions values[i]/(factors[i]*denominator).
func overOneDenominator(start int, values []big.Int, factors []int64, denominator *big.Int) Range {
	common := big.NewInt(1)
	var f, g big.Int
	for _, factor := range factors {
		if factor > 1 {
			g.GCD(nil, nil, common, f.SetInt64(factor))
			common.Mul(common, f.Quo(&f, &g))
		}
	}
	r := Range{Start: start, Numerators: make([]*big.Int, len(values)), Denominator: new(big.Int).Mul(denominator, common)}
	for i := range values {
		if r.Numerators[i] = &values[i]; common.BitLen() > 1 {
			values[i].Mul(&values[i], f.Quo(common, f.SetInt64(factors[i])))
		}
	}
	return r
}
