package main

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"

	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A speller writes allocated instructions in Go's assembly for arm64. General
// register n becomes Rn, and vector register n the pair V2n, V2n+1.
type speller struct {
	text bytes.Buffer
	// indexed is the base and index whose sum is in R17, if any.
	indexed Mem
	// flagged tells that the flags are those that x86 would have.
	flagged bool
	err     error
}

func spellARM64(file *ir.File) ([]byte, error) {
	s := new(speller)
	s.text.WriteString(generated + "\n//go:build !purego\n\n#include \"textflag.h\"\n")
	for _, f := range file.Functions() {
		fmt.Fprintf(&s.text, "\n// %s\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", f.Stub(), f.Name, f.ArgumentBytes())
		s.indexed = Mem{}
		for _, node := range f.Nodes {
			switch node := node.(type) {
			case ir.Label:
				fmt.Fprintf(&s.text, "\n%s:\n", node)
				s.indexed, s.flagged = Mem{}, false
			case *ir.Instruction:
				s.instruction(node)
			}
		}
	}
	return s.text.Bytes(), s.err
}

func (s *speller) line(format string, args ...any) { fmt.Fprintf(&s.text, "\t"+format+"\n", args...) }

func (s *speller) instruction(in *ir.Instruction) {
	if !s.control(in) && !s.scalar(in) && !s.transfer(in) && !s.vector(in) {
		s.err = fmt.Errorf("%s %v has no spelling for arm64", in.Opcode, in.Operands)
	}
	for _, r := range in.OutputRegisters() {
		if s.indexed.Base != nil && (r.ID() == s.indexed.Base.ID() || r.ID() == s.indexed.Index.ID()) {
			s.indexed = Mem{}
		}
	}
}

// general names a general register or a constant.
func general(x Op) string {
	if r, ok := x.(Register); ok {
		return fmt.Sprintf("R%d", ToPhysical(r).PhysicalIndex())
	}
	return x.Asm()
}

// half returns the number of one register of a pair.
func half(x Op, h int) int { return 2*int(ToPhysical(x.(Register)).PhysicalIndex()) + h }

func scaled(m Mem) string {
	return fmt.Sprintf("%s<<%d", general(m.Index), bits.TrailingZeros8(m.Scale))
}

// base returns a register that holds the address of m without its displacement.
func (s *speller) base(m Mem) string {
	if m.Index == nil {
		return general(m.Base)
	}
	if m.Disp = 0; m != s.indexed {
		s.line("ADD %s, %s, R17", scaled(m), general(m.Base))
		s.indexed = m
	}
	return "R17"
}

// address names a place for a load or store of size bytes.
func (s *speller) address(m Mem, size int) string {
	switch {
	case m.Base == FramePointer:
		return m.Asm()
	case m.Index != nil && m.Disp == 0 && int(m.Scale) == size:
		return fmt.Sprintf("(%s)(%s)", general(m.Base), scaled(m))
	}
	return fmt.Sprintf("%d(%s)", m.Disp, s.base(m))
}

// pointer returns a register that holds the whole address of m.
func (s *speller) pointer(m Mem) string {
	base := s.base(m)
	if m.Disp == 0 {
		return base
	}
	s.line("ADD $%d, %s, R16", m.Disp, base)
	return "R16"
}

var branches = map[string]string{"JEQ": "BEQ", "JNE": "BNE", "JG": "BGT", "JGE": "BGE", "JL": "BLT", "JLE": "BLE", "JCC": "BHS"}

// control spells what sets or reads the flags. Most x86 arithmetic sets them,
// so a condition must directly follow one of the instructions here.
func (s *speller) control(in *ir.Instruction) bool {
	x, flagged := in.Operands, s.flagged
	s.flagged = true
	switch branch := branches[in.Opcode]; {
	case in.Opcode == "SUBQ":
		s.line("SUBS %s, %s", general(x[0]), general(x[1]))
	case in.Opcode == "CMPQ":
		s.line("CMP %s, %s", general(x[1]), general(x[0]))
	case in.Opcode == "TESTQ":
		s.line("TST %s, %s", general(x[0]), general(x[1]))
	case in.Opcode == "VPTEST" && x[0] == x[1]:
		s.line("MOVD ZR, R16")
		for word := range 4 {
			s.line("VMOV V%d.D[%d], R19", half(x[0], word/2), word%2)
			s.line("ORR R19, R16")
		}
		s.line("TST R16, R16")
	case branch != "" && flagged:
		s.line("%s %s", branch, x[0].Asm())
	case in.Opcode == "CMOVQLT" && flagged:
		s.line("CSEL LT, %s, %s, %[2]s", general(x[0]), general(x[1]))
	default:
		s.flagged = false
		return false
	}
	return true
}

var scalars = map[string]string{"ADDQ": "ADD", "IMULQ": "MUL", "SHLQ": "LSL", "SHRQ": "LSR", "XORQ": "EOR"}

func (s *speller) scalar(in *ir.Instruction) bool {
	x := in.Operands
	switch opcode := scalars[in.Opcode]; {
	case opcode != "":
		s.line("%s %s, %s", opcode, general(x[0]), general(x[1]))
	case in.Opcode == "INCQ":
		s.line("ADD $1, %s", general(x[0]))
	case in.Opcode == "LEAQ" && x[0].(Mem).Index != nil && x[0].(Mem).Disp == 0:
		s.line("ADD %s, %s, %s", scaled(x[0].(Mem)), general(x[0].(Mem).Base), general(x[1]))
	case in.Opcode == "LEAQ":
		s.line("ADD $%d, %s, %s", x[0].(Mem).Disp, s.base(x[0].(Mem)), general(x[1]))
	case in.Opcode == "JMP":
		s.line("B %s", x[0].Asm())
	case in.Opcode == "RET":
		s.line("RET")
	default:
		return false
	}
	return true
}

// transfer spells loads, stores and moves.
func (s *speller) transfer(in *ir.Instruction) bool {
	x := in.Operands
	place := func(x Op, size int) string {
		if m, ok := x.(Mem); ok {
			return s.address(m, size)
		}
		return general(x)
	}
	switch {
	case in.Opcode == "MOVQ":
		s.line("MOVD %s, %s", place(x[0], 8), place(x[1], 8))
	case in.Opcode == "MOVL":
		s.line("MOVWU %s, %s", place(x[0], 4), place(x[1], 4))
	case in.Opcode == "FMOVS" || in.Opcode == "VMOVD":
		s.line("FMOVS %s, F%d", place(x[0], 4), half(x[1], 0))
	case in.Opcode == "PREFETCHT0":
		s.line("PRFM (%s), PLDL1KEEP", s.pointer(x[0].(Mem)))
	case in.Opcode == "VMOVDQU" && IsMem(x[0]):
		s.line("FLDPQ %s, (F%d, F%d)", place(x[0], 32), half(x[1], 0), half(x[1], 1))
	case in.Opcode == "VMOVDQU" && IsMem(x[1]):
		s.line("FSTPQ (F%d, F%d), %s", half(x[0], 0), half(x[0], 1), place(x[1], 32))
	case in.Opcode == "VPBROADCASTD" && IsMem(x[0]):
		from := s.pointer(x[0].(Mem))
		s.line("VLD1R (%s), [V%d.S4]", from, half(x[1], 0))
		s.line("VLD1R (%s), [V%d.S4]", from, half(x[1], 1))
	case in.Opcode == "VPBROADCASTD":
		s.line("VDUP V%d.S[0], V%d.S4", half(x[0], 0), half(x[1], 1))
		s.line("VDUP V%d.S[0], V%d.S4", half(x[0], 0), half(x[1], 0))
	case in.Opcode == "REPEAT" && x[0] == Imm(4):
		s.line("VLD2R (%s), [V%d.S4, V%d.S4]", s.pointer(x[1].(Mem)), half(x[2], 0), half(x[2], 1))
	case in.Opcode == "REPEAT":
		s.line("FMOVQ %s, F%d", place(x[1], 32), half(x[2], 0))
		s.line("VZIP2 V%d.S4, V%[1]d.S4, V%d.S4", half(x[2], 0), half(x[2], 1))
		s.line("VZIP1 V%d.S4, V%[1]d.S4, V%[1]d.S4", half(x[2], 0))
	default:
		return false
	}
	return true
}

// lanewise gives the opcode and the arrangement of instructions that treat the
// halves alike.
var lanewise = map[string][2]string{
	"VPADDD": {"VADD", "S4"}, "VPADDQ": {"VADD", "D2"}, "VPSUBD": {"VSUB", "S4"}, "VPXOR": {"VEOR", "B16"},
	"VPMINUD": {"VUMIN", "S4"}, "VPMAXUD": {"VUMAX", "S4"}, "VPSLLQ": {"VSHL", "D2"},
	"VPSUBQ": {"VSUB", "D2"}, "VPSRLQ": {"VUSHR", "D2"}, "VPSRLD": {"VUSHR", "S4"},
	"VPUNPCKLDQ": {"VZIP1", "S4"}, "VPUNPCKHDQ": {"VZIP2", "S4"}, "VPUNPCKLQDQ": {"VZIP1", "D2"}, "VPUNPCKHQDQ": {"VZIP2", "D2"},
	"VUZP1": {"VUZP1", "S4"}, "VUZP2": {"VUZP2", "S4"}, "VTRN1": {"VTRN1", "S4"}, "VTRN2": {"VTRN2", "S4"},
}

var shuffles = map[Op]string{Imm(evenEntries): "VUZP1", Imm(oddEntries): "VUZP2"}

func (s *speller) vector(in *ir.Instruction) bool {
	x, opcode := in.Operands, in.Opcode
	if opcode == "VSHUFPS" {
		opcode, x = shuffles[x[0]], x[1:]
	}
	switch spelling, ok := lanewise[opcode]; {
	case slices.ContainsFunc(x, IsMem):
		return false
	case ok:
		for h := range 2 {
			name := func(x Op) string {
				if IsRegister(x) {
					return fmt.Sprintf("V%d.%s", half(x, h), spelling[1])
				}
				return x.Asm()
			}
			s.line("%s %s, %s, %s", spelling[0], name(x[0]), name(x[1]), name(x[2]))
		}
	case opcode == "VMOVDQU":
		s.copy(half(x[0], 0), half(x[1], 0))
		s.copy(half(x[0], 1), half(x[1], 1))
	case opcode == "VPMULLD" || opcode == "UMULL" || opcode == "UMLAL" || opcode == "SMLAL":
		s.multiply(in, 1) // first, as the lower half of the result may be an element
		s.multiply(in, 0)
	case opcode == "VPERM2I128" && x[0] == Imm(lowerHalves): // in an order that lets the result be an operand
		s.copy(half(x[1], 0), half(x[3], 1))
		s.copy(half(x[2], 0), half(x[3], 0))
	case opcode == "VPERM2I128" && x[0] == Imm(upperHalves):
		s.copy(half(x[2], 1), half(x[3], 0))
		s.copy(half(x[1], 1), half(x[3], 1))
	default:
		return false
	}
	return true
}

func (s *speller) copy(from, to int) {
	if from != to {
		s.line("VMOV V%d.B16, V%d.B16", from, to)
	}
}

// encodings are those of the products of 32-bit lanes, which Go's assembler
// lacks: of two vectors, and of a vector and lane 0 of another.
var encodings = map[string][2]int{
	"VPMULLD": {0x4ea09c00}, "UMULL": {0x2ea0c000, 0x2f80a000}, "UMLAL": {0x2ea08000, 0x2f802000}, "SMLAL": {0x0ea08000, 0x0f802000},
}

func (s *speller) multiply(in *ir.Instruction, h int) {
	m, n, d := half(in.Operands[0], h), half(in.Operands[1], h), half(in.Operands[2], h)
	word, name, result, lanes := encodings[in.Opcode][0], in.Opcode, "2D", "2S"
	if in.Opcode == "VPMULLD" {
		name, result, lanes = "MUL", "4S", "4S"
	}
	upper := 0
	if slices.Contains(in.Suffixes, upperLanes) {
		name, lanes, upper = name+upperLanes, "4S", 1
	}
	second := lanes
	if slices.Contains(in.Suffixes, byElement) {
		word, m, second = encodings[in.Opcode][1], m-h, "S[0]"
	}
	s.line("WORD $%#08x // %s V%d.%s, V%d.%s, V%d.%s", word|upper<<30|m<<16|n<<5|d, name, d, result, n, lanes, m, second)
}
