package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Indices of the words of a Modulus; package vec has the same list.
const (
	wordLanes = iota
	wordP
	wordInverse
	wordR1
	wordR2
	wordCeiling
	wordBurst
)

// An emitter writes one form of a kernel, and hides what differs between them.
type emitter struct {
	*kernelSet
	lanes     int  // residues in a register
	neon      bool // then a register is a pair of the machine's; see neon.go
	words     Mem
	evenLanes OpmaskVirtual // AVX-512 only
}

func (e *emitter) prologue() {
	if e.lanes == 16 {
		pattern := e.GP32()
		e.evenLanes = e.K()
		e.MOVL(U32(0x5555), pattern)
		e.KMOVW(pattern, e.evenLanes)
	}
}

// bytes returns the size of a register.
func (e *emitter) bytes() int { return 4 * e.lanes }

func (e *emitter) vector() VecVirtual {
	if e.lanes == 16 {
		return e.ZMM()
	}
	return e.YMM()
}

// apply emits a three-operand instruction into a new register. As always in
// Go's assembly, apply(e.VPSUBD, b, a) is a - b.
func (e *emitter) apply(instruction func(...Op), b, a Op) VecVirtual {
	result := e.vector()
	if e.neon && IsMem(b) {
		b = e.load(b)
	}
	instruction(b, a, result)
	return result
}

func (e *emitter) move(from, to Op) {
	if e.lanes == 16 {
		e.VMOVDQU32(from, to)
	} else {
		e.VMOVDQU(from, to)
	}
}

func (e *emitter) load(from Op) VecVirtual {
	v := e.vector()
	e.move(from, v)
	return v
}

// odd moves the odd lanes to where a product of parity 1 reads them.
func (e *emitter) odd(from Op) VecVirtual {
	if v, ok := from.(VecVirtual); ok && e.neon {
		return v
	}
	if e.neon {
		return e.load(from)
	}
	v := e.vector()
	e.VMOVSHDUP(from, v)
	return v
}

func (e *emitter) broadcast(from Mem) VecVirtual {
	v := e.vector()
	e.VPBROADCASTD(from, v)
	return v
}

// word broadcasts a constant of the modulus.
func (e *emitter) word(index int) VecVirtual { return e.broadcast(e.words.Offset(4 * index)) }

func (e *emitter) zero() VecVirtual {
	v := e.vector()
	if e.lanes == 16 {
		e.VPXORD(v, v, v)
	} else {
		e.VPXOR(v, v, v)
	}
	return v
}

// argument loads a pointer or an int.
func (e *emitter) argument(name string) Register { return e.Load(e.Param(name), e.GP64()) }

// slice loads the address of a slice's first element.
func (e *emitter) slice(name string) Register { return e.Load(e.Param(name).Base(), e.GP64()) }

// length loads the length of a slice.
func (e *emitter) length(name string) Register { return e.Load(e.Param(name).Len(), e.GP64()) }

// broadcastArgument broadcasts a uint32.
func (e *emitter) broadcastArgument(name string) VecVirtual {
	v := e.vector()
	e.VMOVD(e.Load(e.Param(name), e.GP32()), v.AsX())
	e.VPBROADCASTD(v.AsX(), v)
	return v
}

func (e *emitter) copyOf(r Op) Register {
	c := e.GP64()
	e.MOVQ(r, c)
	return c
}

func (e *emitter) newLabel(name string) string {
	e.labels++
	return fmt.Sprintf("%s%d", name, e.labels)
}

// countDown runs body, takes step from count, and repeats while that is positive.
func (e *emitter) countDown(count Register, step int, body func()) {
	loop := e.newLabel("loop")
	e.Label(loop)
	body()
	e.SUBQ(U32(step), count)
	e.JG(LabelRef(loop))
}

// sweep runs body with the index of each register's worth of n > 0 residues.
func (e *emitter) sweep(n Register, body func(at func(base Register) Mem)) {
	index, loop := e.GP64(), e.newLabel("sweep")
	e.XORQ(index, index)
	e.Label(loop)
	body(func(base Register) Mem { return Mem{Base: base, Index: index, Scale: 4} })
	e.ADDQ(Imm(uint64(e.lanes)), index)
	e.CMPQ(index, n)
	e.JL(LabelRef(loop))
}
