package vec

import "slices"

// PanelStep is the granularity of a panel's width.
const PanelStep = 8

// A Panel is a few long rows, called lanes, of unreduced sums. It is stored by
// columns, so that one entry of a sparse row acts on all lanes at once. The
// zero value is ready for Reset.
//
// The wide kernels trust the indices that they are given.
type Panel struct {
	m     *Modulus
	words [wordCount]uint32 // those of m, with registers that divide the lanes
	lanes int
	sums  []uint64 // the order within a column is the kernels' own
}

// Reset makes the panel zero, with at least the given number of lanes.
func (p *Panel) Reset(m *Modulus, columns, lanes int) {
	p.m, p.words, p.lanes = m, m.words, PanelStep
	if lanes > PanelStep {
		step := max(m.lanes(), PanelStep)
		p.lanes = (lanes + step - 1) / step * step
	}
	p.words[wordLanes] = uint32(min(m.lanes(), p.lanes))
	n := columns * p.lanes
	if n > cap(p.sums) {
		p.sums = nil // for the collector, which the next line may call
		// Multiples of 512 bytes are allocated on whole cache lines.
		p.sums = make([]uint64, n, (n+n/8+63)&^63)
		return
	}
	p.sums = p.sums[:n]
	clear(p.sums)
}

// Lanes returns the number of lanes, which is the stride of the weights.
func (p *Panel) Lanes() int { return p.lanes }

// Spread adds a combination of rows that share their columns to each lane:
// lane l of columns[c] gains weights[r*Lanes()+l] * entries[rows[r]+c] for
// each r. The columns are distinct.
func (p *Panel) Spread(columns, weights, entries, rows []uint32) {
	if len(columns) == 0 || len(rows) == 0 {
		return
	}
	weights = weights[:len(rows)*p.lanes]
	if p.words[wordLanes] > 0 {
		panelSpreadWide(&p.words, &p.sums[0], p.lanes, columns, &weights[0], &entries[0], rows)
		return
	}
	var room [64]uint32
	coefs := slices.Grow(room[:0], len(rows))[:len(rows)]
	for c, column := range columns {
		for r, row := range rows {
			coefs[r] = entries[int(row)+c]
		}
		p.m.addRows(p.sums[int(column)*p.lanes:][:p.lanes], coefs, func(r int) []uint32 { return weights[r*p.lanes:] })
	}
}

// Cancel is Opposites and Spread for a single row, the usual case in a sparse
// matrix: it takes from columns[c] the column lead times entries[c]. It reports
// whether that column has a residue other than zero. It is not among the columns,
// of which there are some.
func (p *Panel) Cancel(lead uint32, columns, entries []uint32) bool {
	sums, entries := p.sums[int(lead)*p.lanes:][:p.lanes], entries[:len(columns)]
	if p.words[wordLanes] > 0 {
		count := 0
		panelCancelWide(&p.words, &p.sums[0], p.lanes, columns, &entries[0], &sums[0], &count)
		return count > 0
	}
	nonzero := false
	for first := 0; first < p.lanes; first += PanelStep {
		var weights [PanelStep]uint32
		if !p.opposites(weights[:], sums[first:]) {
			continue
		}
		nonzero = true
		for c, column := range columns {
			into, entry := (*[PanelStep]uint64)(p.sums[int(column)*p.lanes+first:]), uint64(entries[c])
			for l, weight := range &weights {
				into[l] = addWithCarry(into[l], entry*uint64(weight), p.m.carry)
			}
		}
	}
	return nonzero
}

// Opposites stores the residues of minus the given columns in weights, one
// after the other, leaving out the columns that are zero. It copies the labels
// of those that it stores to kept, and returns their number.
func (p *Panel) Opposites(weights, kept, columns, labels []uint32) int {
	if len(columns) == 0 {
		return 0
	}
	weights, kept, labels = weights[:len(columns)*p.lanes], kept[:len(columns)], labels[:len(columns)]
	count := 0
	if p.words[wordLanes] > 0 {
		panelOppositesWide(&p.words, &p.sums[0], p.lanes, columns, &weights[0], &labels[0], &kept[0], &count)
		return count
	}
	for c, column := range columns {
		if kept[count] = labels[c]; p.opposites(weights[count*p.lanes:][:p.lanes], p.sums[int(column)*p.lanes:]) {
			count++
		}
	}
	return count
}

// opposites sets dst to the residues of minus the sums, and reports whether any is not zero.
func (p *Panel) opposites(dst []uint32, sums []uint64) bool {
	var bitsSet uint32
	for l, sum := range sums[:len(dst)] {
		x := p.m.Reduce(sum)
		dst[l], bitsSet = min(-x, p.m.P-x), bitsSet|x
	}
	return bitsSet != 0
}
