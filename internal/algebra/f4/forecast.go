package f4

import (
	"errors"
	"slices"

	"github.com/geores/geores/internal/algebra/mpoly"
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
	excess series
}

const (
	// horizon is the degree from which there is no forecast.
	horizon = 512
	// maxSplits bounds the effort spent on the numerator of one ideal.
	maxSplits = 1 << 16
)

// newForecast aims at the numerator of like or, failing that, at the one of a
// regular sequence of the given degrees.
func newForecast(variables int, degrees []int, like []mpoly.Monomial) *forecast {
	target := series{1}
	switch {
	case slices.Contains(degrees, 0):
		return &forecast{}
	case like != nil:
		if target = numeratorOf(newGenerators(like), variables); target == nil {
			return &forecast{}
		}
	case len(degrees) > variables+1:
		return &forecast{}
	default:
		for _, d := range degrees {
			target = target.times(target.binomial(d))
		}
	}
	return &forecast{series{1}.plus(0, target.times(series{-1}))}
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
	var others []uint64
	colon := series{-1}
	for _, c := range q.minimal {
		if c.degree == 1 {
			colon = colon.timesBinomial()
		} else {
			others = append(others, q.at(q.colons, int(c.index))...)
		}
	}
	if others != nil {
		rest := numeratorOf(newGenerators(q.unpack(others)), q.variables)
		if rest == nil {
			f.abandon()
			return
		}
		colon = colon.times(rest)
	}
	f.excess = f.excess.plus(degree, colon)
}

// numeratorOf returns nil if the numerator is too hard to find.
func numeratorOf(ideal []generator, variables int) series {
	splits := 0
	n, err := hilbert[series](ideal, variables, func() error {
		if splits++; splits > maxSplits {
			return errors.ErrUnsupported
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
