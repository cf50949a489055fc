package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["pascal"] = pascal }

// Package vec has the same constants.
const (
	pascalSteps = 12
	carryBits   = 63 - pascalSteps
)

func pascal(f *kernelSet) {
	f.kernel("pascalWide", "sums, constants *uint64, size, count int", "is Pascal for one register of limbs.", func(e *emitter) {
		g, constants, size := e.argument("sums"), e.argument("constants"), e.argument("size")
		before := make([]VecVirtual, pascalSteps)
		for r := range before {
			before[r] = e.load(Mem{Base: constants})
			e.LEAQ(Mem{Base: constants, Index: size, Scale: 8}, constants)
		}
		e.countDown(e.argument("count"), 1, func() {
			low := e.apply(e.VPSRLQ, Imm(64-carryBits), e.apply(e.VPSLLQ, Imm(64-carryBits), e.load(Mem{Base: g})))
			x := e.apply(e.VPADDQ, low, e.apply(e.VPSRLQ, Imm(carryBits), e.load(Mem{Base: g, Disp: -8})))
			for _, previous := range before {
				next := e.apply(e.VPADDQ, previous, x)
				e.move(x, previous)
				x = next
			}
			e.move(x, Mem{Base: g})
			e.LEAQ(Mem{Base: g, Index: size, Scale: 8}, g)
		})
	})
}
