package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The size of an exact block; package vec has the same constants.
const (
	exactRows = 8
	exactCols = 16
)

func init() { kernelSets["exact"] = exact }

func exact(f *kernelSet) {
	f.kernel("exactDotWide", "sums *uint64, a, b *uint32, n int", "stores a register of partial sums of a[i] * b[i].", func(e *emitter) {
		a, b, s := e.argument("a"), e.argument("b"), e.newSums(1)[0]
		e.sweep(e.argument("n"), func(at func(Register) Mem) { e.multiplyAdd(s, e.both(at(a)), e.both(at(b))) })
		e.move(e.apply(e.VPADDQ, s[0], s[1]), Mem{Base: e.argument("sums")})
	})
	f.kernel("exactProductWide", "dst *uint64, stride int, a, b *uint32, depth int", "computes a block of unreduced sums.", func(e *emitter) {
		for row := 0; row < exactRows; row += e.lanes / 2 {
			for col := 0; col < exactCols; col += e.lanes {
				exactCorner(e, row, col)
			}
		}
	})
}

// exactCorner computes as much of the block, from (row, col) on, as fills half the registers.
func exactCorner(e *emitter, row, col int) {
	a, b := e.argument("a"), e.argument("b")
	sums := e.newSums(e.lanes / 2)
	e.countDown(e.argument("depth"), 1, func() {
		halves := e.halves(Mem{Base: b, Disp: 4 * col})
		for i, s := range sums {
			e.multiplyAdd(s, e.same(Mem{Base: a, Disp: 4 * (row + i)}), halves)
		}
		e.ADDQ(Imm(4*exactRows), a)
		e.ADDQ(Imm(4*exactCols), b)
	})
	dst, stride := e.argument("dst"), e.argument("stride")
	for i := range row + len(sums) {
		if i >= row {
			for h, sum := range e.inOrder(sums[i-row]) {
				e.move(sum, Mem{Base: dst, Disp: 8*col + h*e.bytes()})
			}
		}
		e.LEAQ(Mem{Base: dst, Index: stride, Scale: 8}, dst)
	}
}

// halves is both, for sums that inOrder can turn into consecutive numbers.
func (e *emitter) halves(from Mem) sum {
	if e.neon {
		return e.both(from)
	}
	halves := sum{e.vector(), e.vector()}
	for h, half := range halves {
		e.VPMOVZXDQ(from.Offset(h*e.bytes()/2), half)
	}
	return halves
}

func (e *emitter) inOrder(s sum) sum {
	if !e.neon {
		return s
	}
	v := e.exchangeHalves(pair{s[0], s[1]})
	return sum{v.x, v.y}
}
