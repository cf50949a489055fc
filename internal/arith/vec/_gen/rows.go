package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["rows"] = rows }

// sliceHeader is the size of an element of a [][]uint32.
const sliceHeader = 24

func rows(f *kernelSet) {
	binary := func(name, doc string, operation func(e *emitter, a, b Mem, p VecVirtual) VecVirtual) {
		f.kernel(name, "dst, a, b *uint32, n int", doc, func(e *emitter) {
			dst, a, b, p := e.argument("dst"), e.argument("a"), e.argument("b"), e.word(wordP)
			e.sweep(e.argument("n"), func(at func(Register) Mem) { e.move(operation(e, at(a), at(b), p), at(dst)) })
		})
	}
	binary("addWide", "sets dst = a + b.", func(e *emitter, a, b Mem, p VecVirtual) VecVirtual {
		return e.cut(e.apply(e.VPADDD, b, e.load(a)), p)
	})
	binary("subWide", "sets dst = a - b.", func(e *emitter, a, b Mem, p VecVirtual) VecVirtual {
		return e.difference(e.load(a), b, p)
	})
	binary("mulWide", "sets dst = a * b.", func(e *emitter, a, b Mem, _ VecVirtual) VecVirtual {
		return e.reduce(e.products(e.both(a), e.both(b)))
	})

	scaled := func(name, doc string, store func(e *emitter, place Mem, x VecVirtual)) {
		f.kernel(name, "dst, a *uint32, c, companion uint32, n int", doc, func(e *emitter) {
			dst, a, p := e.argument("dst"), e.argument("a"), e.word(wordP)
			c := uniform(e.broadcastArgument("c"), e.broadcastArgument("companion"))
			e.sweep(e.argument("n"), func(at func(Register) Mem) {
				store(e, at(dst), e.cut(e.shoup(e.load(at(a)), c, p), p))
			})
		})
	}
	scaled("scaleWide", "sets dst = c * a.", func(e *emitter, place Mem, x VecVirtual) { e.move(x, place) })
	scaled("addScaledWide", "adds c * a to dst.", (*emitter).addInto)

	f.kernel("dotWide", "dst, a, b *uint32, n int", "leaves in dst one register of residues whose sum is a . b.", dot)
	f.kernel("combineWide", "dst *uint32, as []uint32, bs [][]uint32, n int", "is Combine.", func(e *emitter) {
		sumOfRows(e, 4, func(a Register, _ func(Register) Mem) sum { return e.same(Mem{Base: a}) })
	})
	f.kernel("sumOfProductsWide", "dst *uint32, as, bs [][]uint32, n int", "is SumOfProducts.", func(e *emitter) {
		sumOfRows(e, sliceHeader, func(a Register, at func(Register) Mem) sum { return e.both(at(e.copyOf(Mem{Base: a}))) })
	})
}

func dot(e *emitter) {
	a, b, count, sums := e.argument("a"), e.argument("b"), e.argument("n"), e.newSums(1)
	e.SHRQ(Imm(uint64(3+e.lanes/16)), count)
	e.accumulate(sums, count, e.ceiling(), func() {
		e.multiplyAdd(sums[0], e.both(Mem{Base: a}), e.both(Mem{Base: b}))
		e.ADDQ(U32(e.bytes()), a)
		e.ADDQ(U32(e.bytes()), b)
	})
	e.move(e.reduce(sums[0]), Mem{Base: e.argument("dst")})
}

// sumOfRows multiplies each row of bs by what left reads from the matching
// element of as, which has the given size.
func sumOfRows(e *emitter, size int, left func(a Register, at func(Register) Mem) sum) {
	dst, ceiling := e.argument("dst"), e.ceiling()
	e.sweep(e.argument("n"), func(at func(Register) Mem) {
		a, b, sums := e.slice("as"), e.slice("bs"), e.newSums(1)
		e.accumulate(sums, e.length("bs"), ceiling, func() {
			e.multiplyAdd(sums[0], left(a, at), e.both(at(e.copyOf(Mem{Base: b}))))
			e.ADDQ(U32(size), a)
			e.ADDQ(U32(sliceHeader), b)
		})
		e.move(e.reduce(sums[0]), at(dst))
	})
}
