package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { families["tiles"] = tiles }

const tileBytes = 64

func tiles(f *family) {
	const parameters = "dst, x, y, code []uint32"
	f.kernel("tileProductsWide", parameters, "is TileProducts.", func(e *emitter) { tileSums(e, false) })
	f.kernel("tileCombineWide", parameters, "is TileCombineAdd, and ignores y.", func(e *emitter) { tileSums(e, true) })
	f.kernel("middleProductWide", "dst *uint32, outputs int, x *uint32, inputs int, y *uint32",
		"is TileMiddleProduct, with y at its tile n.", middleProduct)
}

// tileAt returns the tile of base whose number is stored at index.
func (e *emitter) tileAt(base Register, index Mem) Mem {
	offset := e.GP64()
	e.MOVL(index, offset.As32())
	e.SHLQ(Imm(6), offset)
	return Mem{Base: base, Index: offset, Scale: 1}
}

// tileSums runs the code of a TileSums. In a combination the second number of
// a term is a residue, and the results are added to dst.
func tileSums(e *emitter, combination bool) {
	dst, x, y, code, end := e.slice("dst"), e.slice("x"), e.slice("y"), e.slice("code"), e.length("code")
	e.LEAQ(Mem{Base: code, Index: end, Scale: 4}, end)
	ceiling, next, done := e.ceiling(), e.newLabel("next"), e.newLabel("done")
	e.Label(next)
	e.CMPQ(code, end)
	e.JCC(LabelRef(done))
	place, count := e.tileAt(dst, Mem{Base: code}), e.GP64()
	e.MOVL(Mem{Base: code, Disp: 4}, count.As32())
	e.ADDQ(Imm(8), code)
	sums := e.newSums(tileBytes / e.bytes())
	e.accumulate(sums, count, ceiling, func() {
		first, second := e.tileAt(x, Mem{Base: code}), Mem{Base: code, Disp: 4}
		right := func(int) sum { return e.same(second) }
		if !combination {
			tile := e.tileAt(y, second)
			right = func(offset int) sum { return e.both(tile.Offset(offset)) }
		}
		for i, s := range sums {
			e.multiplyAdd(s, e.both(first.Offset(i*e.bytes())), right(i*e.bytes()))
		}
		e.ADDQ(Imm(8), code)
	})
	for i, s := range sums {
		if combination {
			e.addInto(place.Offset(i*e.bytes()), e.reduce(s))
		} else {
			e.move(e.reduce(s), place.Offset(i*e.bytes()))
		}
	}
	e.JMP(LabelRef(next))
	e.Label(done)
}

// middleProduct holds four outputs in registers and takes the inputs four at a
// time, so that eleven loads feed sixteen products.
func middleProduct(e *emitter) {
	const side = 4
	dst, window, ceiling := e.argument("dst"), e.argument("y"), e.ceiling()
	e.countDown(e.argument("outputs"), side*tileBytes/4, func() {
		for part := 0; part < tileBytes; part += e.bytes() {
			x, y, sums := e.argument("x"), e.copyOf(window), e.newSums(side)
			e.countDown(e.argument("inputs"), 2*side*tileBytes/4, func() {
				for first := 0; first < 2*side; first += side {
					toeplitzBlock(e, sums, Mem{Base: x, Disp: part + first*tileBytes}, Mem{Base: y, Disp: part - first*tileBytes})
				}
				e.cutSums(sums, ceiling)
				e.ADDQ(U32(2*side*tileBytes), x)
				e.SUBQ(U32(2*side*tileBytes), y)
			})
			for t, s := range sums {
				e.move(e.reduce(s), Mem{Base: dst, Disp: part + t*tileBytes})
			}
		}
		e.ADDQ(U32(side*tileBytes), dst)
		e.ADDQ(U32(side*tileBytes), window)
	})
}

// toeplitzBlock adds x[a] * y[t-a] to sums[t], for a and t below len(sums).
func toeplitzBlock(e *emitter, sums []sum, x, y Mem) {
	for parity, load := range []func(Op) VecVirtual{e.load, e.odd} {
		xs := make([]VecVirtual, len(sums))
		for a := range xs {
			xs[a] = load(x.Offset(a * tileBytes))
		}
		for diagonal := 1 - len(sums); diagonal < len(sums); diagonal++ {
			entry := load(y.Offset(diagonal * tileBytes))
			for a := max(0, -diagonal); a < min(len(sums), len(sums)-diagonal); a++ {
				e.addProduct(parity, sums[a+diagonal][parity], xs[a], entry)
			}
		}
	}
}
