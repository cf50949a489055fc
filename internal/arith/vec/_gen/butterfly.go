package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { families["butterfly"] = butterflies }

func butterflies(f *family) {
	const level = "a, factors, companions *uint32, half, blocks int"
	const leaves = "a, factors, companions *uint32, first, blocks int"
	f.kernel("splitLevelWide", level, "applies one level of Split to consecutive blocks.", func(e *emitter) {
		b := newButterflies(e)
		b.level(b.split)
	})
	f.kernel("mergeLevelWide", level, "applies one level of Merge to consecutive blocks.", func(e *emitter) {
		b := newButterflies(e)
		b.level(b.merge)
	})
	f.kernel("splitLeavesWide", leaves, "is Split for consecutive blocks of two registers.", func(e *emitter) {
		b := newButterflies(e)
		b.leaves(b.splitLeaf)
	})
	f.kernel("mergeLeavesWide", leaves, "is Merge for consecutive blocks of two registers.", func(e *emitter) {
		b := newButterflies(e)
		b.leaves(b.mergeLeaf)
	})
}

// A pair is the two registers between which butterflies act, lane by lane.
type pair struct{ x, y VecVirtual }

type butterflyEmitter struct {
	*emitter
	p, twoP                VecVirtual
	a, factors, companions Register
}

func newButterflies(e *emitter) *butterflyEmitter {
	p := e.word(wordP)
	return &butterflyEmitter{e, p, e.apply(e.VPADDD, p, p), e.argument("a"), e.argument("factors"), e.argument("companions")}
}

func (b *butterflyEmitter) split(v pair, w factor) pair {
	x, y := b.cut(v.x, b.twoP), b.shoup(v.y, w, b.p)
	return pair{b.apply(b.VPADDD, y, x), b.apply(b.VPSUBD, y, b.apply(b.VPADDD, b.twoP, x))}
}

func (b *butterflyEmitter) merge(v pair, w factor) pair {
	difference := b.apply(b.VPSUBD, v.y, b.apply(b.VPADDD, b.twoP, v.x))
	return pair{b.cut(b.apply(b.VPADDD, v.y, v.x), b.twoP), b.shoup(difference, w, b.p)}
}

func (b *butterflyEmitter) level(butterfly func(pair, factor) pair) {
	half := b.argument("half")
	b.countDown(b.argument("blocks"), 1, func() {
		w := uniform(b.broadcast(Mem{Base: b.factors}), b.broadcast(Mem{Base: b.companions}))
		x, y := Mem{Base: b.a}, Mem{Base: b.a, Index: half, Scale: 4}
		b.countDown(b.copyOf(half), b.lanes, func() {
			v := butterfly(pair{b.load(x), b.load(y)}, w)
			b.move(v.x, x)
			b.move(v.y, y)
			b.ADDQ(U32(b.bytes()), b.a)
		})
		b.LEAQ(y, b.a)
		b.ADDQ(Imm(4), b.factors)
		b.ADDQ(Imm(4), b.companions)
	})
}

// A stage is one step of the work on a leaf, whose number is block.
type stage func(v pair, block Register) pair

// leaves runs each stage over all the leaves before the next: the stages of
// one leaf depend on each other, and would leave the processor waiting.
func (b *butterflyEmitter) leaves(stages func() []stage) {
	for _, run := range stages() {
		a, block := b.copyOf(b.a), b.argument("first")
		x, y := Mem{Base: a}, Mem{Base: a, Disp: b.bytes()}
		b.countDown(b.argument("blocks"), 1, func() {
			v := run(pair{b.load(x), b.load(y)}, block)
			b.move(v.x, x)
			b.move(v.y, y)
			b.ADDQ(U32(2*b.bytes()), a)
			b.INCQ(block)
		})
	}
}

// After each exchange, the partners at distance half face each other in x and
// y, and lane i belongs to sub-block i/half. After the last, x holds the even
// entries and y the odd ones.
func (b *butterflyEmitter) splitLeaf() (stages []stage) {
	for half := b.lanes; half > 0; half /= 2 {
		stages = append(stages, func(v pair, block Register) pair {
			v = b.split(b.exchange(v, half), b.twiddles(block, half))
			if half == 1 {
				v = b.interleave(pair{b.cut(b.cut(v.x, b.twoP), b.p), b.cut(b.cut(v.y, b.twoP), b.p)})
			}
			return v
		})
	}
	return stages
}

func (b *butterflyEmitter) mergeLeaf() (stages []stage) {
	for half := 1; half <= b.lanes; half *= 2 {
		stages = append(stages, func(v pair, block Register) pair {
			if half == 1 {
				v = b.deinterleave(v)
			}
			return b.exchange(b.merge(v, b.twiddles(block, half)), half)
		})
	}
	return stages
}

// twiddles loads the factors of a leaf's sub-blocks, each into half lanes.
func (b *butterflyEmitter) twiddles(block Register, half int) factor {
	index := b.copyOf(block)
	if half < b.lanes {
		b.SHLQ(Imm(uint64(bits.TrailingZeros(uint(b.lanes/half)))), index)
	}
	factors, companions := Mem{Base: b.factors, Index: index, Scale: 4}, Mem{Base: b.companions, Index: index, Scale: 4}
	switch half {
	case b.lanes:
		return uniform(b.broadcast(factors), b.broadcast(companions))
	case 1:
		values, both := b.load(factors), b.both(companions)
		return factor{values, both[0], both[1]}
	}
	if b.neon {
		return uniform(b.repeated(factors, half), b.repeated(companions, half))
	}
	spread := b.indices(func(i int) int { return i / half })
	return uniform(b.apply(b.VPERMD, factors, spread), b.apply(b.VPERMD, companions, spread))
}

// indices loads a constant register.
func (b *butterflyEmitter) indices(at func(lane int) int) VecVirtual {
	table := b.StaticGlobal(b.newLabel("indices"))
	b.DataAttributes(attr.RODATA | attr.NOPTR)
	for lane := range b.lanes {
		b.AppendDatum(U32(at(lane)))
	}
	return b.load(table)
}

// permute is AVX-512's shuffle: entry i of the result, counting through x and
// then y, is entry source(i) of v.
func (b *butterflyEmitter) permute(v pair, source func(i int) int) pair {
	pick := func(first int) VecVirtual {
		result := b.indices(func(lane int) int { return source(first + lane) })
		b.VPERMI2D(v.y, v.x, result)
		return result
	}
	return pair{pick(0), pick(b.lanes)}
}

// exchange swaps the odd runs of half lanes in x with the even runs in y.
func (b *butterflyEmitter) exchange(v pair, half int) pair {
	if half == b.lanes {
		return v
	}
	if b.lanes == 16 {
		return b.permute(v, func(i int) int {
			if (i&half != 0) != (i&b.lanes != 0) {
				return i ^ half ^ b.lanes
			}
			return i
		})
	}
	r := pair{b.vector(), b.vector()}
	switch {
	case half == 4:
		return b.exchangeHalves(v)
	case half == 2:
		b.VPUNPCKLQDQ(v.y, v.x, r.x)
		b.VPUNPCKHQDQ(v.y, v.x, r.y)
	case b.neon:
		b.emit("VTRN1", v.y, v.x, r.x)
		b.emit("VTRN2", v.y, v.x, r.y)
	default:
		b.VPBLENDD(Imm(0xaa), b.apply(b.VPSLLQ, Imm(32), v.y), v.x, r.x)
		b.VPBLENDD(Imm(0x55), b.odd(v.x), v.y, r.y)
	}
	return r
}

// exchangeHalves swaps the upper four of eight lanes in x with the lower four in y.
func (e *emitter) exchangeHalves(v pair) pair {
	r := pair{e.vector(), e.vector()}
	e.VPERM2I128(Imm(lowerHalves), v.y, v.x, r.x)
	e.VPERM2I128(Imm(upperHalves), v.y, v.x, r.y)
	return r
}

// What VPERM2I128 and VSHUFPS take from each of their operands.
const lowerHalves, upperHalves, evenEntries, oddEntries = 0x20, 0x31, 0x88, 0xdd

func (b *butterflyEmitter) interleave(v pair) pair {
	if b.lanes == 16 {
		return b.permute(v, func(i int) int { return i/2 + i%2*b.lanes })
	}
	return b.exchange(pair{b.apply(b.VPUNPCKLDQ, v.y, v.x), b.apply(b.VPUNPCKHDQ, v.y, v.x)}, 4)
}

func (b *butterflyEmitter) deinterleave(v pair) pair {
	if b.lanes == 16 {
		return b.permute(v, func(i int) int { return i%b.lanes*2 + i/b.lanes })
	}
	v = b.exchange(v, 4)
	r := pair{b.vector(), b.vector()}
	b.VSHUFPS(Imm(evenEntries), v.y, v.x, r.x)
	b.VSHUFPS(Imm(oddEntries), v.y, v.x, r.y)
	return r
}
