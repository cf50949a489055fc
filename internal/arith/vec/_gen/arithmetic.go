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
	switch {
	case e.neon:
		e.emit("VUZP2", odd, even, odd)
	case e.lanes == 16:
		e.VMOVSHDUP(even, e.evenLanes, odd)
	default:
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
	quotient := e.highHalves(e.product(0, w.companion, x), e.product(1, w.oddCompanion, e.odd(x)))
	return e.apply(e.VPSUBD, e.apply(e.VPMULLD, p, quotient), e.apply(e.VPMULLD, w.value, x))
}

// A sum holds unreduced 64-bit sums of products: [0] for the even lanes and
// [1] for the odd ones. NEON parts the lanes otherwise, by twos, but nothing
// depends on that except the order of sums that are stored.
type sum [2]VecVirtual

func (e *emitter) newSums(n int) []sum {
	sums := make([]sum, n)
	for i := range sums {
		sums[i] = sum{e.zero(), e.zero()}
	}
	return sums
}

// both loads a register's worth of residues as the two operands of a sum.
func (e *emitter) both(from Mem) sum {
	v := e.load(from)
	if e.neon {
		return sum{v, v}
	}
	return sum{v, e.odd(from)}
}

// same is the operand that has one residue in every lane.
func (e *emitter) same(from Mem) sum {
	if e.neon {
		return e.element(from)
	}
	v := e.broadcast(from)
	return sum{v, v}
}

// product returns the 64-bit products of the lanes of one parity.
func (e *emitter) product(parity int, a, b VecVirtual) VecVirtual {
	if e.neon {
		return e.widening("UMULL", parity, a, b, e.vector())
	}
	return e.apply(e.VPMULUDQ, a, b)
}

func (e *emitter) products(a, b sum) sum {
	return sum{e.product(0, a[0], b[0]), e.product(1, a[1], b[1])}
}

// addProduct adds the products of the lanes of one parity to s.
func (e *emitter) addProduct(parity int, s, a, b VecVirtual) {
	if e.neon {
		e.widening("UMLAL", parity, a, b, s)
	} else {
		e.VPADDQ(e.product(parity, a, b), s, s)
	}
}

func (e *emitter) multiplyAdd(s, a, b sum) {
	for parity := range s {
		e.addProduct(parity, s[parity], a[parity], b[parity])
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
	s, multiple := e.montgomery(s)
	p := e.word(wordP)
	return e.difference(e.cut(e.highHalves(s[0], s[1]), p), e.highHalves(multiple[0], multiple[1]), p)
}

// montgomery returns u, and the multiple of p that has the same low half.
func (e *emitter) montgomery(s sum) (u, multiple sum) {
	if e.neon {
		return e.neonMontgomery(s)
	}
	r1, r2 := e.word(wordR1), e.word(wordR2)
	for _, u := range s {
		high := e.apply(e.VPMULUDQ, r2, e.odd(u))
		e.VPMULUDQ(r1, u, u)
		e.VPADDQ(high, u, u)
	}
	inverse, p := e.word(wordInverse), e.word(wordP)
	for parity, u := range s {
		multiple[parity] = e.apply(e.VPMULUDQ, p, e.apply(e.VPMULUDQ, inverse, u))
	}
	return s, multiple
}

// addInto adds the residues x to those at place.
func (e *emitter) addInto(place Mem, x VecVirtual) {
	e.move(e.cut(e.apply(e.VPADDD, place, x), e.word(wordP)), place)
}
