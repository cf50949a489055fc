package zpoly

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/lattice"
)

// The map from g to a g'/g turns products into sums, and for a true factor g of a
// its coefficients are small integers. So the true factors are the subsets of the
// p-adic ones whose sums are small, and a lattice finds those.

// logDerivativeBound bounds log2 of coefficient j of a g'/g, for each factor g of a.
//
// That is a sum of a/(T - z) over some roots z. Its coefficient j is the sum of the
// a_i z^(i-j-1) over i > j, and also minus that over i <= j. The first serves for
// |z| <= R and the second for |z| >= R, and R is chosen to make them alike.
func logDerivativeBound(a Poly, j int) float64 {
	largestTerm := func(from, to int, logR float64) float64 {
		largest := math.Inf(-1)
		for i := from; i < to; i++ {
			if size := a[i].BitLen(); size > 0 {
				largest = max(largest, float64(size)+float64(i-j-1)*logR)
			}
		}
		return largest
	}
	bound, high := math.Inf(1), float64(Height(a))
	for low := -high; (high-low)*float64(len(a)) > 1; {
		logR := (low + high) / 2
		inside, outside := largestTerm(j+1, len(a), logR), largestTerm(0, j+1, logR)
		if bound = min(bound, max(inside, outside)); inside < outside {
			low = logR
		} else {
			high = logR
		}
	}
	return bound + 2*math.Log2(float64(len(a)))
}

// A quotientSeries yields the terms of a b/g as a power series.
type quotientSeries struct {
	a, b, g, terms Poly
	inverse        *big.Int // of g(0)
}

func (s *quotientSeries) next(r *residues) *big.Int {
	j, sum, term := len(s.terms), new(big.Int), new(big.Int)
	if j == 0 {
		s.inverse = new(big.Int).ModInverse(s.g[0], r.m)
	}
	for i, c := range s.b[:min(j+1, len(s.b))] {
		sum.Add(sum, bigint.Mul(term, c, s.a[j-i]))
	}
	for i, c := range s.g[1:min(j+1, len(s.g))] {
		sum.Sub(sum, bigint.Mul(term, c, s.terms[j-1-i]))
	}
	s.terms = append(s.terms, r.mod(bigint.Product(r.mod(sum), s.inverse)))
	return s.terms[j]
}

// logDerivatives yields one coefficient of a g'/g for all the factors g, and its
// bound. It works inwards from both ends, where the bounds are least, as long as
// they are well below the modulus.
func logDerivatives(r *residues, a Poly, factors []Poly) iter.Seq2[[]*big.Int, float64] {
	const usefulBits = 20
	return func(yield func([]*big.Int, float64) bool) {
		rising, falling := make([]quotientSeries, len(factors)), make([]quotientSeries, len(factors))
		reversed := reverse(a, len(a))
		for i, g := range factors {
			derivative := Derivative(g)
			rising[i] = quotientSeries{a: a, b: derivative, g: g}
			falling[i] = quotientSeries{a: reversed, b: reverse(derivative, len(derivative)), g: reverse(g, len(g))}
			falling[i].next(r) // the top coefficient is small for any product
		}
		for low, high := 0, degree(a)-2; low <= high; {
			series, bound := falling, logDerivativeBound(a, high)
			if other := logDerivativeBound(a, low); other < bound {
				series, bound, low = rising, other, low+1
			} else {
				high--
			}
			if bound+usefulBits > float64(r.m.BitLen()) {
				return
			}
			values := make([]*big.Int, len(series))
			for i := range series {
				values[i] = series[i].next(r)
			}
			if !yield(values, bound) {
				return
			}
		}
	}
}

// A knapsack is a lattice that holds, for each true factor, a vector with unit at
// its p-adic factors, 0 at the others, and then an entry below unit for each column.
//
// A column is a number x_i in [0, 1) for each of the n factors, and the entry of a
// vector unit e is the sum of e_i floor(2^b x_i), modulo 2^b. The bits b are fed a few
// at a time, so all integers stay short (van Hoeij and Novocin). The floors cost a
// true vector less than n, which is at most half a unit.
type knapsack struct {
	n, columns int
	unitBits   int
	basis      *lattice.Basis
}

func newKnapsack(n int) *knapsack {
	unitBits := bits.Len(uint(n)) + 1
	return &knapsack{n: n, unitBits: unitBits, basis: lattice.NewBasis(n, math.Ldexp(1, unitBits))}
}

// add adds a column of residues, whose sum over a true factor is within 2^bound of
// a multiple of the modulus. It leaves out one that seems to tell nothing new.
func (k *knapsack) add(ctx context.Context, values []*big.Int, modulus *big.Int, bound float64) (informative bool, err error) {
	const feedBits = 26 // half of those of a float64
	left := modulus.BitLen() - 1 - int(math.Ceil(bound)) + k.unitBits - 1
	scaled, divisor := make([]*big.Int, k.n), bigint.NewDivisor(modulus)
	for i, c := range values {
		scaled[i], _ = divisor.QuoRem(new(big.Int), new(big.Int), new(big.Int).Lsh(c, uint(left)))
	}
	if k.predicts(scaled, left) {
		return false, nil
	}
	k.basis.Extend()
	k.columns++
	radius := math.Ldexp(math.Sqrt(float64(k.n+k.columns)), k.unitBits)
	for digits := make([]float64, k.n); left > 0 && ctx.Err() == nil; {
		count := min(feedBits, left)
		left -= count
		for i, x := range scaled {
			digits[i] = 0
			for b := range count {
				digits[i] += float64(x.Bit(left+b) << b)
			}
		}
		largest, exact := k.feed(digits, count)
		if !exact {
			return false, errors.New("the polynomial has too many factors modulo every prime for them to be recombined")
		}
		if largest > radius {
			k.basis.Reduce(radius)
		}
	}
	return true, ctx.Err()
}

// predicts reports whether every vector's sum of the x_i, which have the given
// bits, is near a whole number, as far as their first word shows.
func (k *knapsack) predicts(xs []*big.Int, count int) bool {
	words, shifted := make([]int64, k.n), new(big.Int)
	for i, x := range xs {
		words[i] = int64(shifted.Rsh(shifted.Lsh(x, 64), uint(count)).Uint64())
	}
	for v := range k.basis.Rank() {
		sum := int64(0)
		for i, e := range k.basis.Row(v)[:k.n] {
			sum += int64(e) >> k.unitBits * words[i]
		}
		if math.Abs(float64(sum)) > math.Ldexp(1, max(64-count, 16)+k.unitBits) {
			return false
		}
	}
	return true
}

// feed appends count bits to the last column, and returns its largest entry.
func (k *knapsack) feed(digits []float64, count int) (largest float64, exact bool) {
	shift, perUnit := math.Ldexp(1, count), math.Ldexp(1, -k.unitBits)
	for i := range k.basis.Rank() {
		row := k.basis.Row(i)
		entry := &row[len(row)-1]
		*entry *= shift
		for j, digit := range digits {
			if *entry += row[j] * perUnit * digit; math.Abs(*entry) >= lattice.ExactLimit {
				return 0, false
			}
		}
		largest = max(largest, math.Abs(*entry))
	}
	return largest, true
}

// classes groups the factors at which all vectors agree, the true ones among them.
func (k *knapsack) classes() (classes [][]int) {
	agree := func(i, j int) bool {
		for v := range k.basis.Rank() {
			if row := k.basis.Row(v); row[i] != row[j] {
				return false
			}
		}
		return true
	}
	for i := range k.n {
		if c := slices.IndexFunc(classes, func(class []int) bool { return agree(class[0], i) }); c >= 0 {
			classes[c] = append(classes[c], i)
		} else {
			classes = append(classes, []int{i})
		}
	}
	return classes
}
