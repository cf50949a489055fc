package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["matmul"] = matMul }

func matMul(f *kernelSet) {
	const parameters = "c *uint32, cStride int, a *uint32, aStride int, panel *uint32, panelStride, depth int"
	f.kernel("matMulWide", parameters, "adds four rows of a, times a panel, to c.", func(e *emitter) { panelProduct(e, 4) })
	f.kernel("rowMulWide", parameters, "adds one row of a, times a panel, to c.", func(e *emitter) { panelProduct(e, 1) })
	f.kernel("spreadWide", "dst, row *uint32, stride, n int", "copies each register's worth of row to its own panel.", func(e *emitter) {
		dst, row, stride := e.argument("dst"), e.argument("row"), e.argument("stride")
		e.sweep(e.argument("n"), func(at func(Register) Mem) {
			e.move(e.load(at(row)), Mem{Base: dst})
			e.LEAQ(Mem{Base: dst, Index: stride, Scale: 4}, dst)
		})
	})
}

// panelProduct keeps rows (at most 4) of the product in registers.
func panelProduct(e *emitter, rows int) {
	a, stride, panel := e.argument("a"), e.argument("aStride"), e.argument("panel")
	step := e.argument("panelStride")
	e.SHLQ(Imm(2), step)
	e.SHLQ(Imm(2), stride)
	triple := e.GP64()
	e.LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, triple)
	entries := []Mem{{Base: a}, {Base: a, Index: stride, Scale: 1}, {Base: a, Index: stride, Scale: 2}, {Base: a, Index: triple, Scale: 1}}
	sums := e.newSums(rows)
	e.accumulate(sums, e.argument("depth"), e.ceiling(), func() {
		b := e.both(Mem{Base: panel})
		for i, s := range sums {
			e.multiplyAdd(s, e.same(entries[i]), b)
		}
		e.ADDQ(Imm(4), a)
		e.ADDQ(step, panel)
	})
	c, cStride := e.argument("c"), e.argument("cStride")
	for _, s := range sums {
		e.addInto(Mem{Base: c}, e.reduce(s))
		e.LEAQ(Mem{Base: c, Index: cStride, Scale: 4}, c)
	}
}
