package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["panel"] = panels }

const cacheLine = 64

func panels(f *kernelSet) {
	const panel = "sums *uint64, lanes int, columns []uint32, weights *uint32, "
	f.kernel("panelSpreadWide", panel+"entries *uint32, rows []uint32", "is Panel.Spread.", func(e *emitter) {
		s := spreader{e, e.ceiling(), e.slice("columns"), e.argument("entries"), e.argument("lanes")}
		left := e.length("columns")
		for _, width := range e.spreadWidths() {
			next, done := e.newLabel("columns"), e.newLabel("spread")
			e.Label(next)
			e.CMPQ(left, Imm(uint64(width)))
			e.JL(LabelRef(done))
			s.spread(width)
			e.ADDQ(Imm(uint64(4*width)), s.columns)
			e.ADDQ(Imm(uint64(4*width)), s.entries)
			e.SUBQ(Imm(uint64(width)), left)
			e.JMP(LabelRef(next))
			e.Label(done)
		}
	})
	f.kernel("panelOppositesWide", panel+"labels, kept *uint32, count *int", "is Panel.Opposites.", opposites)
	f.kernel("panelCancelWide", "sums *uint64, lanes int, columns []uint32, entries *uint32, lead *uint64, count *int",
		"is Panel.Cancel, and counts the registers of the lead that are not zero.", cancel)
}

// spreadWidths lists the numbers of columns that stay in registers while the rows
// go by. The first fills half the registers.
func (e *emitter) spreadWidths() []int {
	if e.lanes == 16 {
		return []int{8, 4, 1}
	}
	return []int{4, 1}
}

type spreader struct {
	*emitter
	bound                    VecVirtual
	columns, entries, stride Register
}

// spread serves the next width columns, a register's worth of lanes at a time.
func (s spreader) spread(width int) {
	s.sweep(s.stride, func(at func(Register) Mem) {
		lane := at(nil).Index
		sums := make([]sum, width)
		s.eachColumn(lane, width, func(c int, even, odd Mem) { sums[c] = sum{s.load(even), s.load(odd)} })
		weights, rows := s.argument("weights"), s.slice("rows")
		s.LEAQ(at(weights), weights)
		s.accumulate(sums, s.length("rows"), s.bound, func() {
			weight, row := s.both(Mem{Base: weights}), s.GP64()
			s.MOVL(Mem{Base: rows}, row.As32())
			if width > 1 { // too many rows for the processor to foresee
				s.PREFETCHT0(Mem{Base: s.entries, Index: row, Scale: 4, Disp: 2 * cacheLine})
			}
			for c := range sums {
				s.multiplyAdd(sums[c], weight, s.same(Mem{Base: s.entries, Index: row, Scale: 4, Disp: 4 * c}))
			}
			s.LEAQ(Mem{Base: weights, Index: s.stride, Scale: 4}, weights)
			s.ADDQ(Imm(4), rows)
		})
		s.cutSums(sums, s.bound)
		s.eachColumn(lane, width, func(c int, even, odd Mem) {
			s.move(sums[c][0], even)
			s.move(sums[c][1], odd)
		})
	})
}

// eachColumn visits the places of the sums that begin at a lane.
func (s spreader) eachColumn(lane Register, width int, visit func(c int, even, odd Mem)) {
	base := s.argument("sums")
	s.LEAQ(Mem{Base: base, Index: lane, Scale: 8}, base)
	for c := range width {
		even, odd := s.column(base, Mem{Base: s.columns, Disp: 4 * c}, s.stride)
		visit(c, even, odd)
	}
}

// column returns the places of the sums of the column whose number is stored at from.
func (e *emitter) column(base Register, from Mem, stride Register) (even, odd Mem) {
	index := e.GP64()
	e.MOVL(from, index.As32())
	e.IMULQ(stride, index)
	even = Mem{Base: base, Index: index, Scale: 8}
	return even, even.Offset(e.bytes())
}

func opposites(e *emitter) {
	s := spreader{emitter: e, columns: e.slice("columns"), stride: e.argument("lanes")}
	weights, labels, kept := e.argument("weights"), e.argument("labels"), e.argument("kept")
	count := e.GP64()
	e.XORQ(count, count)
	e.countDown(e.length("columns"), 1, func() {
		bitsSet, zero := e.zero(), e.newLabel("zero")
		e.sweep(s.stride, func(at func(Register) Mem) {
			s.eachColumn(at(nil).Index, 1, func(_ int, even, odd Mem) {
				x := e.opposite(even, odd)
				e.move(x, at(weights))
				e.VPMAXUD(x, bitsSet, bitsSet)
			})
		})
		e.jumpIfZero(bitsSet, zero)
		label := e.GP32()
		e.MOVL(Mem{Base: labels}, label)
		e.MOVL(label, Mem{Base: kept, Index: count, Scale: 4})
		e.INCQ(count)
		e.LEAQ(Mem{Base: weights, Index: s.stride, Scale: 4}, weights)
		e.Label(zero)
		e.ADDQ(Imm(4), s.columns)
		e.ADDQ(Imm(4), labels)
	})
	e.MOVQ(count, Mem{Base: e.argument("count")})
}

// opposite returns the residues of minus a sum in memory.
func (e *emitter) opposite(even, odd Mem) VecVirtual {
	return e.difference(e.zero(), e.reduce(sum{e.load(even), e.load(odd)}), e.word(wordP))
}

func cancel(e *emitter) {
	stride, lead, bound, count := e.argument("lanes"), e.argument("lead"), e.ceiling(), e.GP64()
	e.XORQ(count, count)
	e.sweep(stride, func(at func(Register) Mem) {
		lane, zero := at(nil).Index, e.newLabel("zero")
		place := Mem{Base: lead, Index: lane, Scale: 8}
		x := e.opposite(place, place.Offset(e.bytes()))
		e.jumpIfZero(x, zero)
		e.INCQ(count)
		weight, base, columns, entries := sum{x, e.odd(x)}, e.argument("sums"), e.slice("columns"), e.argument("entries")
		e.LEAQ(Mem{Base: base, Index: lane, Scale: 8}, base)
		e.countDown(e.length("columns"), 1, func() {
			even, odd := e.column(base, Mem{Base: columns}, stride)
			s := sum{e.load(even), e.load(odd)}
			e.multiplyAdd(s, weight, e.same(Mem{Base: entries}))
			e.cutSums([]sum{s}, bound)
			e.move(s[0], even)
			e.move(s[1], odd)
			e.ADDQ(Imm(4), columns)
			e.ADDQ(Imm(4), entries)
		})
		e.Label(zero)
	})
	e.MOVQ(count, Mem{Base: e.argument("count")})
}

func (e *emitter) jumpIfZero(x VecVirtual, label string) {
	if e.lanes == 16 {
		mask := e.K()
		e.VPTESTMD(x, x, mask)
		e.KORTESTW(mask, mask)
	} else {
		e.VPTEST(x, x)
	}
	e.JEQ(LabelRef(label))
}
