package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["butterfly"] = butterflies }

func butterflies(f *kernelSet) {
	const level = "a, factors, companions *uint32, half, blocks, rows, stride int"
	const leaves = "a, factors, companions *uint32, first, blocks, rows, stride int"
	f.kernel("splitLevelWide", level, "applies one level of Split to consecutive blocks of each row.", func(e *emitter) {
		b := newButterflies(e)
		b.level(b.split)
	})
	f.kernel("mergeLevelWide", level, "applies one level of Merge to consecutive blocks of each row.", func(e *emitter) {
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
	p, twoP             VecVirtual
	factors, companions Register
}

func newButterflies(e *emitter) *butterflyEmitter {
	p := e.word(wordP)
	return &butterflyEmitter{e, p, e.apply(e.VPADDD, p, p), e.argument("factors"), e.argument("companions")}
}

func (b *butterflyEmitter) split(v pair, w factor) pair {
	x, y := b.cut(v.x, b.twoP), b.shoup(v.y, w, b.p)
	return pair{b.apply(b.VPADDD, y, x), b.apply(b.VPSUBD, y, b.apply(b.VPADDD, b.twoP, x))}
}

func (b *butterflyEmitter) merge(v pair, w factor) pair {
	difference := b.apply(b.VPSUBD, v.y, b.apply(b.VPADDD, b.twoP, v.x))
	return pair{b.cut(b.apply(b.VPADDD, v.y, v.x), b.twoP), b.shoup(difference, w, b.p)}
}

// eachRow runs body with a cursor at the start of each row.
func (b *butterflyEmitter) eachRow(body func(a Register)) {
	row := b.argument("a")
	b.countDown(b.argument("rows"), 1, func() {
		body(b.copyOf(row))
		b.LEAQ(Mem{Base: row, Index: b.argument("stride"), Scale: 4}, row)
	})
}

func (b *butterflyEmitter) level(butterfly func(pair, factor) pair) {
	half := b.argument("half")
	b.eachRow(func(a Register) {
		factors, companions := b.copyOf(b.factors), b.copyOf(b.companions)
		b.countDown(b.argument("blocks"), 1, func() {
			w := uniform(b.broadcast(Mem{Base: factors}), b.broadcast(Mem{Base: companions}))
			x, y := Mem{Base: a}, Mem{Base: a, Index: half, Scale: 4}
			b.countDown(b.copyOf(half), b.lanes, func() {
				v := butterfly(pair{b.load(x), b.load(y)}, w)
				b.move(v.x, x)
				b.move(v.y, y)
				b.ADDQ(U32(b.bytes()), a)
			})
			b.LEAQ(y, a)
			b.ADDQ(Imm(4), factors)
			b.ADDQ(Imm(4), companions)
		})
	})
}

// A stage is one step of the work on a leaf, whose number is block.
type stage func(v pair, block Register) pair

// leaves runs each stage over all the leaves before the next: the stages of
// one leaf depend on each other, and would leave the processor waiting.
func (b *butterflyEmitter) leaves(stages func() []stage) {
	for _, run := range stages() {
		b.eachRow(func(a Register) {
			x, y, block := Mem{Base: a}, Mem{Base: a, Disp: b.bytes()}, b.argument("first")
			b.countDown(b.argument("blocks"), 1, func() {
				v := run(pair{b.load(x), b.load(y)}, block)
				b.move(v.x, x)
				b.move(v.y, y)
				b.ADDQ(U32(2*b.bytes()), a)
				b.INCQ(block)
			})
		})
	}
}

// After each exchange, the partners at distance half face each other in x and
// y, and lane i belongs to sub-block i/half. After the last, x holds the even
// entries and y the odd ones.
//
// AVX-512 interleaves x and y after every stage instead (Pease). Then lane i
// belongs to sub-block i modulo their number, and a load spreads the twiddles.
func (b *butterflyEmitter) splitLeaf() (stages []stage) {
	interleave := b.interleaver()
	for half := b.lanes; half > 0; half /= 2 {
		stages = append(stages, func(v pair, block Register) pair {
			if v = b.split(b.exchange(v, half), b.twiddles(block, half)); half == 1 {
				v = pair{b.cut(b.cut(v.x, b.twoP), b.p), b.cut(b.cut(v.y, b.twoP), b.p)}
			}
			if half == 1 || b.lanes == 16 {
				v = interleave(v)
			}
			return v
		})
	}
	return stages
}

func (b *butterflyEmitter) mergeLeaf() (stages []stage) {
	deinterleave := b.deinterleaver()
	for half := 1; half <= b.lanes; half *= 2 {
		stages = append(stages, func(v pair, block Register) pair {
			if half == 1 || b.lanes == 16 {
				v = deinterleave(v)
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
	if b.lanes == 16 {
		repeat := func(from Mem) VecVirtual {
			v := b.vector()
			map[int]func(...Op){8: b.VPBROADCASTQ, 4: b.VBROADCASTI32X4, 2: b.VBROADCASTI32X8}[half](from, v)
			return v
		}
		return factor{repeat(factors), repeat(companions), repeat(companions.Offset(4))}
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

// permutation returns AVX-512's shuffle: entry i of its result, counting through
// x and then y, is entry source(i) of its argument.
func (b *butterflyEmitter) permutation(source func(i int) int) func(pair) pair {
	first, second := b.indices(source), b.indices(func(lane int) int { return source(b.lanes + lane) })
	return func(v pair) pair {
		x := b.load(first)
		b.VPERMI2D(v.y, v.x, x)
		b.VPERMT2D(v.y, second, v.x)
		return pair{x, v.x}
	}
}

// exchange swaps the odd runs of half lanes in x with the even runs in y.
func (b *butterflyEmitter) exchange(v pair, half int) pair {
	if half == b.lanes || b.lanes == 16 {
		return v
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

func (b *butterflyEmitter) interleaver() func(pair) pair {
	if b.lanes == 16 {
		return b.permutation(func(i int) int { return i/2 + i%2*b.lanes })
	}
	return func(v pair) pair {
		return b.exchange(pair{b.apply(b.VPUNPCKLDQ, v.y, v.x), b.apply(b.VPUNPCKHDQ, v.y, v.x)}, 4)
	}
}

func (b *butterflyEmitter) deinterleaver() func(pair) pair {
	if b.lanes == 16 {
		return b.permutation(func(i int) int { return i%b.lanes*2 + i/b.lanes })
	}
	return func(v pair) pair {
		v = b.exchange(v, 4)
		r := pair{b.vector(), b.vector()}
		b.VSHUFPS(Imm(evenEntries), v.y, v.x, r.x)
		b.VSHUFPS(Imm(oddEntries), v.y, v.x, r.y)
		return r
	}
}
