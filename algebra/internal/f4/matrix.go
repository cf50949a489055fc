package f4

import "slices"

// A matrix is one step's Macaulay matrix without its coefficients. The columns
// that have no reducer, the free ones, come first, by decreasing monomial.
type matrix struct {
	columns, free int
	monomials     []uint64 // of the free columns
	// index holds, for each multiple of a family, the columns of its support.
	index  arena
	halves []half  // of the rows to reduce; those of a multiple are adjacent
	sweeps []sweep // the reducers, in the order in which they apply
	// For each reducer, the column of its lead and the offset of its row among
	// its family's coefficients. Those of a multiple are adjacent.
	leads, offsets []uint32
	// lanes is the width of a pass.
	lanes int
	// The work in each lane of adding up all the rows, and of applying the reducers.
	loading, sweeping int64
}

// A stretch is a range of a family's support, times a monomial.
type stretch struct {
	family, start, length int32
	spot                  // of its columns in the index
}

// A half is the tail of a multiple of an element, as a summand of a row. Leads
// cancel, so a pair is the difference of two halves.
type half struct {
	stretch
	multiple, offset uint32
	row              int32
	negative         bool
}

// A sweep applies reducers [low, high) to a stretch that lies below all their
// leads. So once the sweeps with larger last leads are done, the columns of its
// leads are final.
type sweep struct {
	stretch
	low, high int32
}

// sweepRows bounds the rows that a kernel call combines, so that their weights
// and a cache line of each stay in the first-level cache.
const sweepRows = 64

// operands returns the columns of a stretch, and its family's coefficients from
// its start.
func (m *matrix) operands(s *stretch, coefficients [][]uint32) (columns, entries []uint32) {
	return m.index.list(s.spot, s.length), coefficients[s.family][s.start:]
}

// keep returns a copy that outlives the builder's next matrix.
func (m *matrix) keep() *matrix {
	kept := *m
	kept.halves, kept.sweeps = slices.Clone(m.halves), slices.Clone(m.sweeps)
	kept.leads, kept.offsets = slices.Clone(m.leads), slices.Clone(m.offsets)
	kept.index = arena{}
	for _, chunk := range m.index.chunks {
		kept.index.chunks = append(kept.index.chunks, slices.Clone(chunk))
	}
	return &kept
}
