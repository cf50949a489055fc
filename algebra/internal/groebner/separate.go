package groebner

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
)

// A NoFormError reports that no linear form was found to separate the isolated
// points, as happens only over a small field. It matches resolution.ErrNoForm.
type NoFormError struct {
	Prime uint32
	// Points is the number of distinct isolated points.
	Points int
	// Dimension is that of the whole solution set.
	Dimension int
}

func (e *NoFormError) Error() string {
	return fmt.Sprintf("the system has %d distinct isolated solutions, but no linear form with coefficients modulo %d was found to separate them",
		e.Points, e.Prime)
}

func (e *NoFormError) Unwrap() error { return resolution.ErrNoForm }

const (
	// greedyWeights is the number of weights tried for each variable.
	greedyWeights = 16
	// The last resort tries as many forms as searchWork multiply-adds pay for,
	// within these bounds; that is all of them where they are few.
	searchWork         = 1 << 32
	minForms, maxForms = 16, 4096
)

// separate looks for a form that separates the points, starting with first.
// It returns no parts if it finds none.
func separate(ctx context.Context, r *quotient.Reduced, f *field.Field, first []uint32, rng *rand.Rand) ([]resolution.Part, error) {
	if parts, err := r.Resolve(ctx, first); err != nil || parts != nil {
		return parts, err
	}
	form, err := greedyForm(ctx, r, f, len(first))
	if err != nil {
		return nil, err
	}
	if parts, err := r.Resolve(ctx, form); err != nil || parts != nil {
		return parts, err
	}
	budget := min(max(searchWork/math.Pow(float64(r.Dimension()), 3), minForms), maxForms)
	forms := allForms(f, len(first))
	if (math.Pow(float64(f.P), float64(len(first)))-1)/float64(f.P-1) > budget {
		forms = randomForms(f, len(first), int(budget), rng)
	}
	for form := range forms {
		if parts, err := r.Resolve(ctx, form); err != nil || parts != nil {
			return parts, err
		}
	}
	return nil, nil
}

// greedyForm returns a variable that separates the points, or else gives each
// in turn the small weight that yields most values. That suits points on a
// grid, which a random form seldom separates over a small field.
func greedyForm(ctx context.Context, r *quotient.Reduced, f *field.Field, n int) ([]uint32, error) {
	for v := n - 1; v >= 0; v-- {
		form := make([]uint32, n)
		form[v] = 1
		if values, err := r.Values(ctx, form); err != nil || values == r.Points() {
			return form, err
		}
	}
	best, most := make([]uint32, n), 1
	for v := n - 1; v >= 0; v-- {
		for weight := uint32(1); weight < min(f.P, greedyWeights+1) && most < r.Points(); weight++ {
			form := slices.Clone(best)
			form[v] = weight
			values, err := r.Values(ctx, form)
			if err != nil {
				return nil, err
			}
			if values > most {
				best, most = form, values
			}
		}
	}
	return best, nil
}

// allForms yields each form whose last coefficient other than zero is 1.
func allForms(f *field.Field, n int) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for last, count := 0, 1; last < n; last, count = last+1, count*int(f.P) {
			for number := range count {
				form := make([]uint32, n)
				for v := range last {
					form[v], number = uint32(number%int(f.P)), number/int(f.P)
				}
				if form[last] = 1; !yield(form) {
					return
				}
			}
		}
	}
}

func randomForms(f *field.Field, n, count int, rng *rand.Rand) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for range count {
			if !yield(f.RandomVector(rng, n)) {
				return
			}
		}
	}
}
