package f4

import "testing"

// Only combinations of all the rows that are left can show that nothing is missing.
func TestThinCombinationsDoNotEndASearch(t *testing.T) {
	const rows = 5000
	for _, p := range []uint32{2, 101, prime} {
		for _, bound := range []int{1000, unbounded} {
			s := newSearch(bound, p, 1)
			s.enter(&matrix{free: rows, lanes: maxLanes, loading: 1 << 20, sweeping: 1}, rows, true)
			thin, evidence := 0, 0
			for next, ok := s.next(); ok; next, ok = s.next() {
				gain := 0
				if next.seed != 0 && s.rank < 100 {
					gain = next.lanes
				}
				if next.step > 1 {
					thin++
				} else if next.seed != 0 && next.low == s.taken && next.high == rows {
					evidence += next.lanes - gain
				}
				s.record(next, make([]int, gain))
			}
			if thin == 0 || evidence < s.patience {
				t.Errorf("modulo %d: %d thin passes, and %d of %d fruitless full combinations", p, thin, evidence, s.patience)
			}
		}
	}
}
