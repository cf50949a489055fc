package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// cut takes bound from the lanes of x that reach it; they are below 2*bound.
func (e *emitter) cut(x, bound VecVirtual) VecVirtual {
	e.VPMINUD(e.apply(e.VPSUBD, bound, x), x, x)
	return x
}

// difference returns a - b modulo p, for residues.
func (e *emitter) difference(a VecVirtual, b Op, p VecVirtual) VecVirtual {
	d := e.apply(e.VPSUBD, b, a)
	e.VPMINUD(e.apply(e.VPADDD, p, d), d, d)
	return d
}

// highHalves interleaves the high halves of the 64-bit lanes of even and odd,
// in place of odd.
func (e *emitter) highHalves(even, odd VecVirtual) VecVirtual {
	if e.lanes == 16 {
		e.VMOVSHDUP(even, e.evenLanes, odd)
	} else {
		e.VPBLENDD(Imm(0x55), e.odd(even), odd, odd)
	}
	return odd
}

// A factor is a residue in each lane with its companion, for Shoup's product.
type factor struct{ value, companion, oddCompanion VecVirtual }

// uniform is the factor whose odd lanes repeat the even ones.
func uniform(value, companion VecVirtual) factor { return factor{value, companion, companion} }

// shoup returns numbers below 2p that are congruent to x * w, for any x.
func (e *emitter) shoup(x VecVirtual, w factor, p VecVirtual) VecVirtual {
	quotient := e.highHalves(e.apply(e.VPMULUDQ, w.companion, x), e.apply(e.VPMULUDQ, w.oddCompanion, e.odd(x)))
	return e.apply(e.VPSUBD, e.apply(e.VPMULLD, p, quotient), e.apply(e.VPMULLD, w.value, x))
}

// A sum holds unreduced 64-bit sums of products: [0] for the even lanes and
// [1] for the odd ones.
type sum [2]VecVirtual

func (e *emitter) newSums(n int) []sum {
	sums := make([]sum, n)
	for i := range sums {
		sums[i] = sum{e.zero(), e.zero()}
	}
	return sums
}

// both loads a register's worth of residues as the two operands of a sum.
func (e *emitter) both(from Mem) sum { return sum{e.load(from), e.odd(from)} }

// same is the operand that has one residue in every lane.
func (e *emitter) same(from Mem) sum {
	v := e.broadcast(from)
	return sum{v, v}
}

func (e *emitter) multiplyAdd(s, a, b sum) {
	for parity := range s {
		e.VPADDQ(e.apply(e.VPMULUDQ, a[parity], b[parity]), s[parity], s[parity])
	}
}

// ceiling returns the operand of cutSums: the ceiling in the high halves, and
// zero in the low ones.
func (e *emitter) ceiling() VecVirtual { return e.apply(e.VPSLLQ, Imm(32), e.word(wordCeiling)) }

// cutSums brings sums from below twice the ceiling to below it.
func (e *emitter) cutSums(sums []sum, ceiling VecVirtual) {
	for _, s := range sums {
		e.cut(s[0], ceiling)
		e.cut(s[1], ceiling)
	}
}

// accumulate runs term count >= 0 times, using count up, and cuts the sums
// between bursts. A term adds at most one product to each sum.
func (e *emitter) accumulate(sums []sum, count Register, ceiling VecVirtual, term func()) {
	burst, start, done := e.GP64(), e.newLabel("burst"), e.newLabel("summed")
	e.TESTQ(count, count)
	e.JEQ(LabelRef(done))
	e.Label(start)
	e.MOVL(e.words.Offset(4*wordBurst), burst.As32())
	e.CMPQ(count, burst)
	e.CMOVQLT(count, burst)
	e.SUBQ(burst, count)
	e.countDown(burst, 1, term)
	e.TESTQ(count, count)
	e.JEQ(LabelRef(done))
	e.cutSums(sums, ceiling)
	e.JMP(LabelRef(start))
	e.Label(done)
}

// reduce returns the residues of s, whatever its size, and spoils it.
// u = low*2^32 + high*2^64, with both powers reduced, is below 2p*2^32, and
// Montgomery's reduction takes the factor 2^32 out again.
func (e *emitter) reduce(s sum) VecVirtual {
	r1, r2 := e.word(wordR1), e.word(wordR2)
	for _, u := range s {
		high := e.apply(e.VPMULUDQ, r2, e.odd(u))
		e.VPMULUDQ(r1, u, u)
		e.VPADDQ(high, u, u)
	}
	inverse, p := e.word(wordInverse), e.word(wordP)
	var multiple sum
	for parity, u := range s {
		multiple[parity] = e.apply(e.VPMULUDQ, p, e.apply(e.VPMULUDQ, inverse, u))
	}
	return e.difference(e.cut(e.highHalves(s[0], s[1]), p), e.highHalves(multiple[0], multiple[1]), p)
}

// addInto adds the residues x to those at place.
func (e *emitter) addInto(place Mem, x VecVirtual) {
	e.move(e.cut(e.apply(e.VPADDD, place, x), e.word(wordP)), place)
}
