package sampling

import (
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/job"
)

// A search finds out for itself when a result is too large, but only from many values.
// Where those would cost more than probeWork, some tens of seconds, a rougher estimate decides.
const (
	probeWork = 2e11
	// maxDense is the number of monomials within the degrees up to which a result may well fit.
	maxDense = 8 * interpolate.MaxTerms
	// maxEarly is the same for a forecast that rests on few terms.
	maxEarly = 64 * interpolate.MaxTerms
)

// CheckDense refuses polynomials that are likely to be dense, and have too many terms
// if they are, unless it is cheap to interpolate them in two of their variables.
func (s *Source) CheckDense(terms float64) error {
	points, degrees := 1.0, slices.Sorted(slices.Values(s.Bounds.Degrees))
	for _, degree := range degrees[max(len(degrees)-2, 0):] {
		points *= float64(degree + 1)
	}
	if terms <= maxDense || points*s.Work <= probeWork {
		return nil
	}
	return job.BadInput("the result is too large: up to %.1e terms, of degree up to %d, where the limit is %d terms", terms, s.Bounds.Total, interpolate.MaxTerms)
}

// checkRound refuses a dear round of a search whose forecast is far beyond the limit.
func (s *Source) checkRound(search *interpolate.Search) error {
	if search.Forecast > maxEarly && float64(search.Design.Len())*s.Work > probeWork {
		return &interpolate.TooLargeError{Terms: search.Forecast}
	}
	return nil
}
