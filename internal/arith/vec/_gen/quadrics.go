package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["quadrics"] = quadrics }

const stripBytes = 128

func quadrics(f *kernelSet) {
	f.kernel("pairStripsWide", "dst []uint32, x, y *uint32, pairs []uint32, rows, stride int", "is pairStrips.", pairStrips)
	f.kernel("combineStripsWide", "dst *uint32, stride int, products, code, coefficients []uint32, forms int", "is combineStrips.", combineStrips)
}

// index loads a uint32.
func (e *emitter) index(from Mem) Register {
	r := e.GP64()
	e.MOVL(from, r.As32())
	return r
}

// overRadix returns the residues of s/2^32, and spoils s. Its high halves are
// brought below p by taking each of the bounds from them once.
func (e *emitter) overRadix(s sum, p, inverse VecVirtual, bounds ...VecVirtual) VecVirtual {
	quotient := e.lowHalves(s)
	if e.neon {
		e.VPMULLD(inverse, quotient[0], quotient[0])
	} else {
		quotient = e.products(sum{inverse, inverse}, quotient)
	}
	multiple, high := e.products(sum{p, p}, quotient), e.highHalves(s[0], s[1])
	for _, bound := range bounds {
		e.cut(high, bound)
	}
	return e.difference(high, e.highHalves(multiple[0], multiple[1]), p)
}

func pairStrips(e *emitter) {
	dst, x, y, pairs := e.slice("dst"), e.argument("x"), e.argument("y"), e.slice("pairs")
	ahead, stride := e.copyOf(x), e.argument("stride")
	e.countDown(e.argument("rows"), 1, func() { // x may be far away, in too many rows for the processor to follow
		e.PREFETCHT0(Mem{Base: ahead, Disp: stripBytes})
		e.PREFETCHT0(Mem{Base: ahead, Disp: stripBytes * 3 / 2})
		e.LEAQ(Mem{Base: ahead, Index: stride, Scale: 4}, ahead)
	})
	p, inverse := e.word(wordP), e.word(wordInverse)
	e.countDown(e.length("pairs"), 2, func() {
		a, b := e.index(Mem{Base: pairs}), e.index(Mem{Base: pairs, Disp: 4})
		for offset := 0; offset < stripBytes; offset += e.bytes() {
			at := func(base, row Register) sum { return e.both(Mem{Base: base, Index: row, Scale: 4, Disp: offset}) }
			s := e.products(at(x, a), at(y, b))
			e.multiplyAdd(s, at(x, b), at(y, a))
			e.move(e.overRadix(s, p, inverse), Mem{Base: dst, Disp: offset})
		}
		e.ADDQ(Imm(8), pairs)
		e.ADDQ(U32(stripBytes), dst)
	})
}

func combineStrips(e *emitter) {
	dst, stride, products := e.argument("dst"), e.argument("stride"), e.slice("products")
	code, coefficients := e.slice("code"), e.slice("coefficients")
	e.countDown(e.argument("forms"), 1, func() {
		count, sums := e.index(Mem{Base: code}), e.newSums(stripBytes/e.bytes())
		e.ADDQ(Imm(4), code)
		e.accumulate(sums, count, e.ceiling(), func() {
			strip, c := Mem{Base: products, Index: e.index(Mem{Base: code}), Scale: 4}, e.same(Mem{Base: coefficients})
			for i, s := range sums {
				e.multiplyAdd(s, e.both(strip.Offset(i*e.bytes())), c)
			}
			e.ADDQ(Imm(4), code)
			e.ADDQ(Imm(4), coefficients)
		})
		p, inverse, twoP := e.word(wordP), e.word(wordInverse), e.word(wordCeiling)
		for i, s := range sums {
			e.move(e.overRadix(s, p, inverse, twoP, p), Mem{Base: dst, Disp: i * e.bytes()})
		}
		e.LEAQ(Mem{Base: dst, Index: stride, Scale: 4}, dst)
	})
}
