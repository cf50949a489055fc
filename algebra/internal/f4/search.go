package f4

import (
	"math"

	"github.com/geores/geores/internal/arith/vec"
)

// A search decides which passes span the remainders of a step's rows. It takes
// the rows one by one while many bring something, and then random combinations
// of the rest until enough of those have brought nothing. While the combinations
// are fruitful they take only every so many rows, as a pass may spend more on
// adding up its rows than on reducing them.
type search struct {
	bound    int // on the rank
	patience int // the number of fruitless combinations that ends the search
	seed     uint64
	alone    int // the rows to take one by one, or adaptive

	// The matrix at hand.
	rows, free, width int
	whole             bool // it has all the rows that are left

	taken     int  // rows that have had their own lane
	combining bool // single rows have stopped paying
	eager     bool // the last combinations were all fruitful
	step      int  // between the rows of a combination
	rank      int
	drawn     int   // combinations
	turns     int   // passes of combinations
	zeros     int   // fruitless combinations of all the rows
	fruitful  []int // the single rows that raised the rank
}

const (
	// errorBits bounds the chance that one search stops too early. A combination
	// of rows whose span is not exhausted brings nothing with a chance of at most
	// 1/p + 2^-32; the margin over 60 bits covers the sum over all the ranks, and
	// over 2^18 steps.
	errorBits = 80
	// unbounded is the bound of a search that knows nothing of the rank.
	unbounded = math.MaxInt32 / 4
	// barrenLanes in a row are taken for the end of what a sample has to give.
	barrenLanes = 4
	// Combinations are thinned until their rows cost 1/loadShare of the reducers,
	// but keep rowsForLane rows for each lane. A pass that disappoints makes the
	// next four times as thick.
	loadShare, rowsForLane = 4, 4
	// adaptive lets a search find out how many rows to take one by one.
	adaptive = -1
)

func newSearch(bound int, prime uint32, seed uint64) *search {
	patience := math.Ceil(errorBits / -math.Log2(1/float64(prime)+0x1p-32))
	return &search{bound: bound, patience: int(patience), seed: seed, alone: adaptive}
}

// enter goes on in a matrix with other rows.
func (s *search) enter(m *matrix, rows int, whole bool) {
	s.rows, s.free, s.width, s.whole = rows, m.free, m.lanes, whole
	s.taken, s.combining, s.fruitful = 0, false, s.fruitful[:0]
	for s.step = 1; m.loading/int64(s.step) > m.sweeping/loadShare && rows/s.step >= 2*rowsForLane*s.width; {
		s.step *= 2
	}
}

// next returns the next pass, unless this matrix has no more to give.
func (s *search) next() (pass, bool) {
	missing, left := min(s.bound, s.free)-s.rank, s.rows-s.taken
	if missing <= 0 || left == 0 || s.zeros >= s.patience {
		return pass{}, false
	}
	lanes, step := min(s.width, roundUp(missing)), s.step
	switch {
	case s.alone > s.taken:
		left = s.alone - s.taken
		fallthrough
	case s.alone == adaptive && (!s.combining || s.whole && left <= max(s.patience, vec.PanelStep)):
		lanes = min(lanes, left)
		return pass{low: s.taken, high: s.taken + lanes, step: 1, lanes: lanes}, true
	case !s.whole:
		return pass{}, false
	case !s.eager && s.bound == unbounded && s.patience <= vec.PanelStep:
		lanes, step = vec.PanelStep, 1
	case missing <= lanes || left < step*lanes: // a last pass had better not fall short
		step = 1
	}
	return pass{low: s.taken + s.turns%step, high: s.rows, step: step, lanes: lanes, seed: mix(s.seed, uint64(s.drawn)) | 1}, true
}

// roundUp returns the lanes that cost no more than the given ones.
func roundUp(lanes int) int { return (lanes + vec.PanelStep - 1) / vec.PanelStep * vec.PanelStep }

// record takes note of the lanes of a pass that raised the rank.
func (s *search) record(p pass, independent []int) {
	if p.seed == 0 {
		for _, lane := range independent {
			s.fruitful = append(s.fruitful, p.low+lane)
		}
	}
	s.advance(p, len(independent))
	// A sample ends where the last lanes of a pass bring nothing.
	if !s.whole && (len(independent) == 0 || independent[len(independent)-1] < p.lanes-barrenLanes) {
		s.combining = true
	}
}

func (s *search) advance(p pass, gain int) {
	s.rank += gain
	if p.seed == 0 {
		s.taken, s.combining = p.high, s.combining || gain*s.hope() < p.lanes
		return
	}
	s.drawn, s.turns, s.eager = s.drawn+p.lanes, s.turns+1, gain == p.lanes
	if p.step == 1 {
		s.zeros += p.lanes - gain
	}
	if !s.eager {
		s.step = max(s.step/4, 1)
	}
}

// hope returns the number of single rows that one gain is worth. Giving up
// costs more when it takes a larger matrix.
func (s *search) hope() int {
	if s.whole {
		return 2
	}
	return 4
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
