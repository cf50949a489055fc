package f4

import (
	"math"

	"github.com/geores/geores/internal/algebra/vec"
)

// A search decides which passes span the remainders of a matrix's rows. It
// takes the rows one by one while most bring something, and then random
// combinations of the rest until enough of those have brought nothing.
type search struct {
	rows, width int
	bound       int // on the rank
	patience    int // the number of fruitless combinations that ends the search
	seed        uint64
	singles     int // the rows to take one by one, or adaptive

	taken     int // rows that have had their own lane
	combining bool
	lanes     int // of the next pass
	rank      int
	zeros     int // fruitless combinations
	drawn     int // combinations in all

	fruitful []int // the rows that raised the rank
}

// errorBits bounds the chance that one search stops too early by 2^-errorBits.
// A combination of rows whose span is not exhausted brings nothing with a
// chance of at most 1/p + 2^-32; the margin over 2^-60 covers the sum over the
// ranks and over thousands of steps.
const errorBits = 80

// unbounded is the bound of a search that knows nothing of the rank.
const unbounded = math.MaxInt32

// adaptive lets a search find out how many rows to take one by one.
const adaptive = -1

func newSearch(m *matrix, rows, bound int, prime uint32, seed uint64) *search {
	patience := math.Ceil(errorBits / -math.Log2(1/float64(prime)+0x1p-32))
	return &search{rows: rows, width: m.lanes(), lanes: m.lanes(), bound: min(bound, m.free), patience: int(patience), seed: seed, singles: adaptive}
}

// next returns the next pass, unless the search is over.
func (s *search) next() (pass, bool) {
	left := s.rows - s.taken
	if s.rank >= s.bound || left == 0 || s.zeros >= s.patience {
		return pass{}, false
	}
	lanes := min(s.lanes, (s.bound-s.rank+vec.PanelStep-1)/vec.PanelStep*vec.PanelStep)
	if s.singles != adaptive {
		left = s.singles - s.taken
	}
	if !s.combining && left > 0 {
		lanes = min(lanes, left)
		return pass{low: s.taken, high: s.taken + lanes, lanes: lanes}, true
	}
	return pass{low: s.taken, high: s.rows, lanes: lanes, seed: mix(s.seed, uint64(s.drawn)) | 1}, true
}

// record takes note of the lanes of a pass that raised the rank.
func (s *search) record(p pass, independent []int) {
	if p.seed == 0 {
		for _, lane := range independent {
			s.fruitful = append(s.fruitful, p.low+lane)
		}
	}
	s.advance(p, len(independent))
}

func (s *search) advance(p pass, gain int) {
	s.rank += gain
	if p.seed != 0 {
		s.drawn += p.lanes
		s.zeros += p.lanes - gain
		s.lanes = s.width
		if gain < p.lanes && s.patience <= vec.PanelStep {
			s.lanes = vec.PanelStep
		}
		return
	}
	s.taken = p.high
	if s.singles == adaptive && 2*gain <= p.lanes && s.rows-s.taken > max(s.patience, vec.PanelStep) {
		s.combining, s.lanes = true, vec.PanelStep
	}
}

// foresee returns up to n passes that come next if every lane is fruitful.
func (s *search) foresee(n int) []pass {
	var passes []pass
	for future := *s; len(passes) < n; {
		p, ok := future.next()
		if !ok {
			break
		}
		passes = append(passes, p)
		future.advance(p, p.lanes)
	}
	return passes
}
