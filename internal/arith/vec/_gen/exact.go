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

func init() { families["exact"] = exact }

func exact(f *family) {
	f.kernel("exactDotWide", "sums *uint64, a, b *uint32, n int", "stores a register of partial sums of a[i] * b[i].", func(e *emitter) {
		a, b, even, odd := e.argument("a"), e.argument("b"), e.zero(), e.zero()
		e.sweep(e.argument("n"), func(at func(Register) Mem) {
			e.VPADDQ(e.apply(e.VPMULUDQ, at(a), e.load(at(b))), even, even)
			e.VPADDQ(e.apply(e.VPMULUDQ, e.odd(at(a)), e.odd(at(b))), odd, odd)
		})
		e.move(e.apply(e.VPADDQ, even, odd), Mem{Base: e.argument("sums")})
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
	sums := make([][2]VecVirtual, e.lanes/2)
	for i := range sums {
		sums[i] = [2]VecVirtual{e.zero(), e.zero()}
	}
	e.countDown(e.argument("depth"), 1, func() {
		halves := [2]VecVirtual{e.vector(), e.vector()}
		for h, half := range halves {
			e.VPMOVZXDQ(Mem{Base: b, Disp: 4*col + h*e.bytes()/2}, half)
		}
		for i := range sums {
			x := e.broadcast(Mem{Base: a, Disp: 4 * (row + i)})
			for h, sum := range sums[i] {
				e.VPADDQ(e.apply(e.VPMULUDQ, x, halves[h]), sum, sum)
			}
		}
		e.ADDQ(Imm(4*exactRows), a)
		e.ADDQ(Imm(4*exactCols), b)
	})
	dst, stride := e.argument("dst"), e.argument("stride")
	for i := range row + len(sums) {
		if i >= row {
			for h, sum := range sums[i-row] {
				e.move(sum, Mem{Base: dst, Disp: 8*col + h*e.bytes()})
			}
		}
		e.LEAQ(Mem{Base: dst, Index: stride, Scale: 8}, dst)
	}
}
