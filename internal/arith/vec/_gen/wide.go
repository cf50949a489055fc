package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/operand"
)

func init() { kernelSets["wide"] = wide }

// wide has one form, for AVX-512 IFMA, and so does not go through kernelSet.kernel.
func wide(f *kernelSet) {
	const name, parameters = "wideProductIFMA", "(dst *[8]uint64, stride int, a, b *uint32, depth int)"
	fmt.Fprintf(&f.absent, "\nfunc %s%s { panic(\"vec: no IFMA\") }\n", name, parameters)
	f.Function(name)
	f.Attributes(attr.NOSPLIT)
	f.SignatureExpr("func" + parameters)
	f.Pragma("noescape")
	f.Doc(name + " is WideProduct.")
	e := &emitter{kernelSet: f, lanes: 16}
	a, b, sums := e.argument("a"), e.argument("b"), e.newSums(exactRows/2)
	e.countDown(e.argument("depth"), 1, func() {
		row := e.load(Mem{Base: b})
		for i, s := range sums {
			x := e.vector()
			e.VPBROADCASTQ(Mem{Base: a, Disp: 8 * i}, x)
			e.VPMADD52LUQ(x, row, s[0])
			e.VPMADD52HUQ(x, row, s[1])
		}
		e.ADDQ(Imm(4*exactRows), a)
		e.ADDQ(Imm(4*exactCols), b)
	})
	dst, stride := e.argument("dst"), e.argument("stride")
	e.SHLQ(Imm(7), stride)
	for _, s := range sums {
		e.move(s[0], Mem{Base: dst})
		e.move(s[1], Mem{Base: dst, Disp: e.bytes()})
		e.ADDQ(stride, dst)
	}
	f.VZEROUPPER()
	f.RET()
}
