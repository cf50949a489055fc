package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["radix"] = radix }

// digitSplit is that of package vec.
const digitSplit = 44

func radix(f *kernelSet) {
	const product = "weights *uint32, stride int, rows [][]uint32, first, last int"
	const residues = "moduli **[8]uint32, dst [][]uint32, " + product
	const digits = "divisor *uint32, dst, addend [][]uint32, carries *uint64, " + product
	f.kernel("toResiduesWide", residues, "is ToResidues for four moduli.", func(e *emitter) { toResidues(e, 4) })
	f.kernel("toResidueWide", residues, "is ToResidues for one modulus.", func(e *emitter) { toResidues(e, 1) })
	f.kernel("toDigitsWide", digits, "finds four digits of ToDigits.", func(e *emitter) {
		for first := 0; first < 4; first += e.lanes / 4 { // as many as the registers hold
			toDigits(e, first, e.lanes/4)
		}
	})
	f.kernel("toDigitWide", digits, "finds one digit of ToDigits.", func(e *emitter) { toDigits(e, 0, 1) })
	f.kernel("addHighSumsWide", "dst, weights *uint32, rows [][]uint32, first, last int", "is AddHighSums.", addHighSums)
}

// columns runs body for each register's worth of columns. It is given the place
// of those columns in row i of a [][]uint32.
func (e *emitter) columns(body func(column Register, at func(rows Register, i int) Mem)) {
	column, loop := e.argument("first"), e.newLabel("columns")
	e.Label(loop)
	body(column, func(rows Register, i int) Mem {
		return Mem{Base: e.copyOf(Mem{Base: rows, Disp: i * sliceHeader}), Index: column, Scale: 4}
	})
	e.ADDQ(Imm(uint64(e.lanes)), column)
	e.CMPQ(column, e.argument("last"))
	e.JL(LabelRef(loop))
}

// weightRows returns a cursor, and the places of its entry in four rows of weights.
func (e *emitter) weightRows() (cursor Register, entries []Mem) {
	cursor, stride, triple := e.argument("weights"), e.argument("stride"), e.GP64()
	e.LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, triple)
	return cursor, []Mem{{Base: cursor}, {Base: cursor, Index: stride, Scale: 4}, {Base: cursor, Index: stride, Scale: 8}, {Base: cursor, Index: triple, Scale: 4}}
}

// addRows adds to each sum the rows times its weights, and calls between after
// every burst of rows but the last.
func (e *emitter) addRows(sums []sum, cursor Register, entries []Mem, at func(Register, int) Mem, size int, between func()) {
	rows, count, burst := e.slice("rows"), e.length("rows"), e.GP64()
	start, done := e.newLabel("burst"), e.newLabel("summed")
	e.TESTQ(count, count)
	e.JEQ(LabelRef(done))
	e.Label(start)
	e.MOVQ(U32(size), burst)
	e.CMPQ(count, burst)
	e.CMOVQLT(count, burst)
	e.SUBQ(burst, count)
	e.countDown(burst, 1, func() {
		place := at(rows, 0)
		e.PREFETCHT0(place.Offset(stripBytes)) // there are too many rows for the processor to follow
		x := e.both(place)
		for i, s := range sums {
			e.multiplyAdd(s, e.same(entries[i]), x)
		}
		e.ADDQ(Imm(4), cursor)
		e.ADDQ(Imm(sliceHeader), rows)
	})
	e.TESTQ(count, count)
	e.JEQ(LabelRef(done))
	between()
	e.JMP(LabelRef(start))
	e.Label(done)
}

func toResidues(e *emitter, outputs int) {
	dst, moduli := e.slice("dst"), e.argument("moduli")
	word := func(i, index int) VecVirtual {
		return e.broadcast(Mem{Base: e.copyOf(Mem{Base: moduli, Disp: 8 * i}), Disp: 4 * index})
	}
	ceilings := make([]VecVirtual, outputs)
	for i := range ceilings {
		if e.lanes == 16 { // else there are no registers for them
			ceilings[i] = e.apply(e.VPSLLQ, Imm(32), word(i, wordCeiling))
		}
	}
	e.columns(func(_ Register, at func(Register, int) Mem) {
		cursor, entries := e.weightRows()
		sums := make([]sum, outputs)
		for i := range sums {
			sums[i] = e.products(e.both(at(dst, i)), e.same(entries[i]))
		}
		e.ADDQ(Imm(4), cursor)
		e.addRows(sums, cursor, entries, at, 8, func() {
			for i, ceiling := range ceilings {
				if ceiling == nil {
					ceiling = e.apply(e.VPSLLQ, Imm(32), word(i, wordCeiling))
				}
				e.cutSums(sums[i:i+1], ceiling)
			}
		})
		for i, s := range sums {
			p := word(i, wordP)
			e.move(e.overRadix(s, p, word(i, wordInverse), word(i, wordCeiling), p), at(dst, i))
		}
	})
}

// Indices of the constants of a division by p; see ToDigits.
const (
	splitQuotient = iota
	splitRemainder
	barrettFactor
	unit
)

func (e *emitter) divisor(index int) sum {
	return e.same(Mem{Base: e.argument("divisor"), Disp: 4 * index})
}

// down shifts both parts of a sum to the right.
func (e *emitter) down(s sum, bits uint64) sum {
	return sum{e.apply(e.VPSRLQ, Imm(bits), s[0]), e.apply(e.VPSRLQ, Imm(bits), s[1])}
}

// toDigits finds some consecutive digits. Fifteen products fit a word beside a
// low part.
func toDigits(e *emitter, first, outputs int) {
	carries := e.argument("carries")
	e.columns(func(_ Register, at func(Register, int) Mem) {
		cursor, entries := e.weightRows()
		lows, highs := make([]sum, outputs), e.newSums(outputs)
		for i := range lows {
			lows[i] = e.products(e.divisor(unit), e.both(at(e.slice("addend"), first+i)))
		}
		split := func() {
			for i, low := range lows {
				for parity, high := range e.down(low, digitSplit) {
					e.VPADDQ(high, highs[i][parity], highs[i][parity])
					e.VPSUBQ(e.apply(e.VPSLLQ, Imm(digitSplit), high), low[parity], low[parity])
				}
			}
		}
		e.addRows(lows, cursor, entries[first:], at, 15, split)
		split()
		for i, low := range lows {
			e.move(e.divide(highs[i], low, Mem{Base: carries}), at(e.slice("dst"), first+i))
		}
		e.ADDQ(U32(2*e.bytes()), carries)
	})
}

// divide returns the remainders by p of high*2^digitSplit + low + carry, stores
// the quotients as the next carries, and spoils low. With 2^digitSplit = a*p + b
// it is left to divide t = high*b + low + carry, which is below 2^59 + 2^45.
// Barrett's estimate (t >> 28) * (2^61/p) >> 33 is at most 1 short, as p > 2^29.
func (e *emitter) divide(high, t sum, carry Mem) VecVirtual {
	high = e.lowHalves(high)
	e.multiplyAdd(t, e.divisor(splitRemainder), high)
	for parity := range t {
		t[parity] = e.apply(e.VPADDQ, carry.Offset(parity*e.bytes()), t[parity])
	}
	scaled := e.products(e.divisor(barrettFactor), e.lowHalves(e.down(t, 28)))
	estimate, p := e.apply(e.VPSRLD, Imm(1), e.highHalves(scaled[0], scaled[1])), e.word(wordP)
	low := e.highHalves(e.apply(e.VPSLLQ, Imm(32), t[0]), e.apply(e.VPSLLQ, Imm(32), t[1]))
	rest := e.apply(e.VPSUBD, e.apply(e.VPMULLD, p, estimate), low)
	digit := e.apply(e.VPMINUD, e.apply(e.VPSUBD, p, rest), rest)
	e.VPADDD(e.apply(e.VPSRLD, Imm(29), e.apply(e.VPSUBD, digit, rest)), estimate, estimate) // 0 or p, so 0 or 1
	quotient := e.products(e.divisor(splitQuotient), high)
	e.multiplyAdd(quotient, e.divisor(unit), sum{estimate, e.odd(estimate)})
	for parity, x := range quotient {
		e.move(x, carry.Offset(parity*e.bytes()))
	}
	return digit
}

func addHighSums(e *emitter) {
	dst := e.argument("dst")
	e.columns(func(column Register, at func(Register, int) Mem) {
		cursor, sums := e.argument("weights"), e.newSums(1)
		e.addRows(sums, cursor, []Mem{{Base: cursor}}, at, 1<<30, func() {})
		place := Mem{Base: dst, Index: column, Scale: 4}
		e.move(e.apply(e.VPADDD, place, e.highHalves(sums[0][0], sums[0][1])), place)
	})
}
