package f4

import (
	"errors"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
)

// A forecast bounds the rank of each step.
//
// As long as every step keeps to its degree, the run is that of the system made
// homogeneous with one more variable. Among forms of given degrees, no more
// than there are variables, a regular sequence spans the most in each degree.
// So if the leads have had the Hilbert function of such a sequence below degree
// d, then step d can bring at most the difference at d, which is the first
// nonzero coefficient of the difference of the numerators. Nothing is assumed
// of the system: when a bound is missed, the forecast is abandoned.
type forecast struct {
	// excess is the numerator of the leads minus the target; nil once abandoned.
	excess    series
	variables int
	// effort is what the numerators have cost, to be kept below the run's work.
	effort int64
	work   *meter
}

const (
	// horizon is the degree from which there is no forecast.
	horizon = 512
	// A numerator costs about exponentCost, a nanosecond, for each exponent that it
	// meets. The forecast may spend freeEffort, 4 ms, before the run has done any work.
	exponentCost, freeEffort = 32, 1 << 27
)

// newForecast aims at the numerator of like or, failing that, at the one of a
// regular sequence of the given degrees.
func newForecast(variables int, degrees []int, like []mpoly.Monomial, work *meter) *forecast {
	f := &forecast{variables: variables, work: work}
	var target series
	switch {
	case slices.Contains(degrees, 0):
	case like != nil:
		target = f.numerator(like)
	case len(degrees) <= variables+1:
		target = series{1}
		for _, d := range degrees {
			target = target.times(target.binomial(d))
		}
	}
	if target != nil {
		f.excess = series{1}.plus(0, target.times(series{-1}))
	}
	return f
}

func (f *forecast) abandon() { f.excess = nil }

// rank returns a bound for the step of the given degree.
func (f *forecast) rank(degree int) int {
	if degree >= horizon || slices.ContainsFunc(f.excess[:min(degree, len(f.excess))], func(c int64) bool { return c != 0 }) {
		f.abandon()
	}
	switch {
	case f.excess == nil:
		return unbounded
	case degree >= len(f.excess):
		return 0
	}
	return int(min(uint64(f.excess[degree]), unbounded))
}

// add accounts for a lead m of the given degree that q has just seen:
// N(I + m) = N(I) - t^degree N(I : m).
func (f *forecast) add(q *queue, degree int) {
	if f.excess == nil {
		return
	}
	variables, others := q.colonIdeal()
	colon := f.numerator(q.unpack(others))
	if colon == nil {
		f.abandon()
		return
	}
	for range variables {
		colon = colon.timesBinomial()
	}
	f.effort += int64(variables*len(colon)) * exponentCost
	f.excess = f.excess.plus(degree, colon.times(series{-1}))
}

var errTooDear = errors.New("the forecast costs more than it can save")

// numerator returns that of a monomial ideal, or nil if it is too dear.
func (f *forecast) numerator(ideal []mpoly.Monomial) series {
	n, err := hilbert[series](newGenerators(ideal), f.variables, func(size int) error {
		if f.effort += int64(size*f.variables) * exponentCost; f.effort > freeEffort+f.work.spent {
			return errTooDear
		}
		return nil
	})
	if err != nil {
		return nil
	}
	return n
}

// A series is a polynomial modulo t^horizon and 2^64. Wrapping does no harm:
// the one coefficient that is read counts pairs and their syzygies.
type series []int64

func (series) one() series { return series{1} }

func (series) binomial(degree int) series { return series{1}.plus(degree, series{-1}) }

// timesBinomial multiplies a by 1 - t, in place.
func (a series) timesBinomial() series {
	if len(a) < horizon {
		a = append(a, 0)
	}
	for i := len(a) - 1; i > 0; i-- {
		a[i] -= a[i-1]
	}
	return a
}

func (a series) times(b series) series {
	product := make(series, min(len(a)+len(b)-1, horizon))
	for j, y := range b {
		for i := 0; y != 0 && i < min(len(a), len(product)-j); i++ {
			product[i+j] += a[i] * y
		}
	}
	return product
}

// plus may overwrite a.
func (a series) plus(shift int, b series) series {
	for i := 0; i < len(b) && shift+i < horizon; i++ {
		a = append(a, make(series, max(shift+i+1-len(a), 0))...)
		a[shift+i] += b[i]
	}
	return a
}
