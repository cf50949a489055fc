package main

import (
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The 16 registers of AVX2 hold as much as the 32 of NEON, and most of its
// instructions act on the two halves of a register alike. So a NEON form is
// written as an AVX2 form, avo allocates its registers, and arm64.go spells each
// instruction for a pair. This file has what NEON does in its own way: a product
// of parity 0 reads lanes 0 and 1 of each half, and one of parity 1 lanes 2 and 3.

// emit adds an instruction that avo does not know, and that sets its last operand.
func (e *emitter) emit(opcode string, operands ...Op) {
	last := len(operands) - 1
	e.Instruction(&ir.Instruction{Opcode: opcode, Operands: operands, Inputs: operands[:last], Outputs: operands[last:]})
}

// An element is a register of which only the first lane is set. A product can
// take that for all lanes, which saves a broadcast.
type element struct{ VecVirtual }

func (e *emitter) element(from Mem) sum {
	v := e.vector()
	e.emit("FMOVS", from, v)
	return sum{element{v}, element{v}}
}

// widening emits UMULL, UMLAL or SMLAL, and returns its destination.
func (e *emitter) widening(opcode string, parity int, a, b, result VecVirtual) VecVirtual {
	if _, ok := b.(element); ok {
		a, b = b, a
	}
	in := &ir.Instruction{Opcode: opcode, Outputs: []Op{result}}
	if parity == 1 {
		in.Suffixes = append(in.Suffixes, upperLanes)
	}
	if first, ok := a.(element); ok {
		a, in.Suffixes = first.VecVirtual, append(in.Suffixes, byElement)
	}
	in.Operands, in.Inputs = []Op{a, b, result}, []Op{a, b}
	if opcode != "UMULL" {
		in.Inputs = in.Operands
	}
	e.Instruction(in)
	return result
}

// The suffixes of a widening product.
const upperLanes, byElement = "2", "element"

// lowHalves returns the low halves of s, as the operand of a product.
func (e *emitter) lowHalves(s sum) sum {
	if !e.neon {
		return s
	}
	v := e.vector()
	e.emit("VUZP1", s[1], s[0], v)
	return sum{v, v}
}

func (e *emitter) neonMontgomery(s sum) (u, multiple sum) {
	word := func(index int) sum { return e.same(e.words.Offset(4 * index)) }
	low := e.lowHalves(s)
	high := e.highHalves(s[0], s[1])
	u = e.products(word(wordR1), low)
	e.multiplyAdd(u, word(wordR2), sum{high, high})
	quotient := e.apply(e.VPMULLD, e.word(wordInverse), e.lowHalves(u)[0])
	return u, e.products(word(wordP), sum{quotient, quotient})
}

// repeated loads 8/times residues, each into 2 or 4 adjacent lanes.
func (e *emitter) repeated(from Mem, times int) VecVirtual {
	v := e.vector()
	e.emit("REPEAT", Imm(uint64(times)), from, v)
	return v
}
