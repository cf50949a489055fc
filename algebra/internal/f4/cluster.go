package f4

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"
)

// A layout places the rows of an echelon form in a family.
type layout struct {
	rows    []int    // increasing
	columns []uint32 // of the support
}

const (
	// A family may be 1/slack zeros. A zero costs a product, and may bring a
	// needless column with its reducer; a separate family costs far more.
	slack = 4
	// openFamilies is the number of recent families that a row may join.
	openFamilies = 16
	// maxFamily bounds the coefficients of a family, for 32-bit offsets.
	maxFamily = 1 << 30
)

// A cluster is a family in the making.
type cluster struct {
	rows    []int
	support []uint64 // a bit for each free column
	terms   int      // nonzero coefficients
	room    int      // coefficients below the leads
}

// clusterRows sorts rows, whose leads decrease, into families. Row i has nothing
// before column pivot.
func clusterRows(rows []row, free int) []layout {
	var clusters []*cluster
	support := make([]uint64, (free+63)/64)
	for i, r := range slices.Backward(rows) {
		r.mark(support)
		var best *cluster
		bestWaste, bestRoom, terms := 0, 0, 0
		for _, w := range support {
			terms += bits.OnesCount64(w)
		}
		for _, c := range clusters[max(len(clusters)-openFamilies, 0):] {
			room := c.roomWith(rows, support)
			waste := room - c.room - terms
			if (room-c.terms-terms)*slack <= room && (len(c.rows)+1)*free < maxFamily && (best == nil || waste < bestWaste) {
				best, bestWaste, bestRoom = c, waste, room
			}
		}
		if best == nil {
			best, bestRoom = &cluster{support: make([]uint64, len(support))}, terms
			clusters = append(clusters, best)
		}
		for w := range support {
			best.support[w] |= support[w]
		}
		best.rows, best.terms, best.room = append(best.rows, i), best.terms+terms, bestRoom
	}
	layouts := make([]layout, len(clusters))
	for i, c := range clusters {
		slices.Reverse(c.rows)
		layouts[i].rows = c.rows
		for w, word := range c.support {
			for ; word != 0; word &= word - 1 {
				layouts[i].columns = append(layouts[i].columns, uint32(64*w+bits.TrailingZeros64(word)))
			}
		}
	}
	return layouts
}

// mark sets support to the columns where the row is not zero.
func (r row) mark(support []uint64) {
	clear(support)
	for c := 0; c < len(r.entries); {
		w, word := r.columns[c]/64, uint64(0)
		for ; c < len(r.entries) && r.columns[c]/64 == w; c++ {
			word |= uint64(min(r.entries[c], 1)) << (r.columns[c] % 64)
		}
		support[w] = word
	}
}

// roomWith returns the room of the cluster with one more row, whose lead is the
// largest. New columns are charged to the others only below the last of theirs.
func (c *cluster) roomWith(rows []row, support []uint64) int {
	union, added := 0, 0
	below := int(rows[c.rows[len(c.rows)-1]].pivot)
	for w, word := range support {
		union += bits.OnesCount64(word | c.support[w])
		if w >= below/64 {
			fresh := word &^ c.support[w]
			if w == below/64 {
				fresh >>= below % 64
			}
			added += bits.OnesCount64(fresh)
		}
	}
	return c.room + union + added*len(c.rows)
}

// gather returns the coefficients of a family, and whether all the terms of
// its rows lie in its support. Places is a zero for each free column, and is
// left so.
func (l layout) gather(ctx context.Context, rows []row, places []uint32) ([]uint32, bool, error) {
	size := len(l.columns)
	for i, column := range l.columns {
		places[column] = uint32(i + 1)
	}
	var stray atomic.Bool
	coefficients := make([]uint32, len(l.rows)*size)
	err := inShares(ctx, len(l.rows), 1+8*shareProducts/(size+1), func(low, high int) {
		for member := low; member < high; member++ {
			if !rows[l.rows[member]].scatter(coefficients[member*size:][:size], places) {
				stray.Store(true)
			}
		}
	})
	for _, column := range l.columns {
		places[column] = 0
	}
	return coefficients, !stray.Load(), err
}

// scatter puts each term at its place, counted from 1, and reports whether all have one.
func (r row) scatter(into, places []uint32) bool {
	for c, x := range r.entries[:len(r.columns)] {
		if x == 0 {
			continue
		}
		place := int(places[r.columns[c]]) - 1
		if place < 0 {
			return false
		}
		into[place] = x
	}
	return true
}
