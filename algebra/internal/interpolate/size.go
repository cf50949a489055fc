package interpolate

import (
	"fmt"
	"math"

	"github.com/geores/geores/internal/arith/mpoly"
)

const (
	// MaxTerms bounds the terms of a result, which takes some hundred bytes for each.
	MaxTerms = 1 << 22
	// MaxDegree bounds the degree in one variable, whose axis is interpolated densely.
	MaxDegree = 1 << 20
	// maxValues bounds the values of one round.
	maxValues = 1 << 28
	// A forecast is trusted once it rests on so many terms, and only to this factor.
	forecastTerms, forecastMargin = 1 << 16, 4
)

// A TooLargeError is a refusal of a result that could not be held. One of its fields is set.
type TooLargeError struct {
	// Terms estimates their number.
	Terms  float64
	Degree int
}

func (e *TooLargeError) Error() string {
	if e.Degree > 0 {
		return fmt.Sprintf("the result is too large: its degree may reach %d", e.Degree)
	}
	return fmt.Sprintf("the result is too large: about %.1e terms, where the limit is %d", e.Terms, MaxTerms)
}

func lengths(polys []mpoly.Poly) []float64 {
	terms := make([]float64, len(polys))
	for j, a := range polys {
		terms[j] = float64(a.Len())
	}
	return terms
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

func checkTerms(polys []mpoly.Poly) error {
	if terms := sum(lengths(polys)); terms > MaxTerms {
		return &TooLargeError{Terms: terms}
	}
	return nil
}

// forecast refuses a result that is too large already, or is clearly going to be.
// It supposes that the terms go on growing as a power of the number of monomials
// within the degrees, with the lesser of two exponents: that so far, and that since
// the polynomials had the given lengths, one variable ago.
func (s *Search) forecast(before []float64) error {
	now := lengths(s.Polys)
	if len(before) == 0 {
		return nil
	}
	var exponents [][]uint32
	for _, v := range s.order() {
		exponents = append(exponents, s.Exponents[v])
	}
	counts, estimate := room(exponents, s.Total), 0.0
	for j, terms := range now {
		if k := s.Free; terms > before[j] && counts[k] > counts[k-1] {
			exponent := min(math.Log(terms)/math.Log(counts[k]), math.Log(terms/max(before[j], 1))/math.Log(counts[k]/counts[k-1]), 1)
			terms *= math.Pow(counts[len(counts)-1]/counts[k], exponent)
		}
		estimate += terms
	}
	if s.Forecast = estimate; sum(now) > MaxTerms || sum(now) >= forecastTerms && estimate > forecastMargin*MaxTerms {
		return &TooLargeError{Terms: estimate}
	}
	return nil
}

// room returns, for each k, the number of monomials in the first k variables that
// have their exponents and are within the total degree, unless that is very high.
func room(variables [][]uint32, total int) []float64 {
	const highDegree = 1 << 12
	counts, byDegree := []float64{1}, []float64{1}
	for _, exponents := range variables {
		next := make([]float64, min(total, highDegree)+1)
		for degree, count := range byDegree {
			for _, e := range exponents {
				if total > highDegree {
					next[0] += count
				} else if degree+int(e) <= total {
					next[degree+int(e)] += count
				}
			}
		}
		counts, byDegree = append(counts, sum(next)), next
	}
	return counts
}

// Monomials returns the number of those within the bounds, or more if the total degree is very high.
func (b Bounds) Monomials() float64 {
	variables := make([][]uint32, len(b.Degrees))
	for v, degree := range b.Degrees {
		for e := range min(degree, b.Total) + 1 {
			variables[v] = append(variables[v], uint32(e))
		}
	}
	return room(variables, b.Total)[len(variables)]
}
