package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() { kernelSets["limbs"] = limbs }

const (
	limbBits  = 28
	tileBytes = 64
)

// The offsets of the fields of a LimbProduct, and its size.
const (
	productRows    = 0
	productWeights = sliceHeader
	productCount   = productWeights + 8
	productLimbs   = 2 * sliceHeader
	productShift   = productLimbs + 8
	productSize    = productShift + 8
)

func limbs(f *kernelSet) {
	const parameters = "constants *uint64, dst *int32, limbs, lanes, stride int, products *[]int32, count int"
	f.kernel("limbProductsWide", parameters, "is SumLimbProducts.", limbProducts)
}

func limbProducts(e *emitter) {
	constants := Mem{Base: e.argument("constants")}
	bias, half := e.load(constants.Offset(tileBytes)), e.load(constants.Offset(2*tileBytes))
	stride, lane := e.argument("stride"), e.GP64()
	e.SHLQ(Imm(2), stride)
	e.XORQ(lane, lane)
	e.countDown(e.argument("lanes"), tileBytes/4, func() {
		sums := make([]sum, tileBytes/e.bytes())
		for k := range sums {
			sums[k] = sum{e.load(constants), e.load(constants)}
		}
		dst, i, next := e.argument("dst"), e.GP64(), e.newLabel("limb")
		e.ADDQ(lane, dst)
		e.XORQ(i, i)
		e.Label(next)
		product := e.argument("products")
		e.countDown(e.argument("count"), 1, func() {
			addColumn(e, sums, Mem{Base: product}, i, lane, stride)
			e.ADDQ(Imm(productSize), product)
		})
		for k, s := range sums {
			low := e.highHalves(e.apply(e.VPSLLQ, Imm(64-limbBits), s[0]), e.apply(e.VPSLLQ, Imm(64-limbBits), s[1]))
			e.move(e.apply(e.VPSUBD, half, e.apply(e.VPSRLD, Imm(32-limbBits), low)), Mem{Base: dst, Disp: k * e.bytes()})
			for parity, carry := range e.down(s, limbBits) {
				e.VPADDQ(bias, carry, s[parity])
			}
		}
		e.ADDQ(stride, dst)
		e.INCQ(i)
		e.CMPQ(i, e.argument("limbs"))
		e.JL(LabelRef(next))
		e.ADDQ(Imm(tileBytes), lane)
	})
}

// addColumn adds the terms of one product that belong to limb i: row k times
// weight j, for k + j = i + shift. It starts from the highest such row.
func addColumn(e *emitter, sums []sum, product Mem, i, lane, stride Register) {
	least := func(a, b Register) {
		e.CMPQ(b, a)
		e.CMOVQLT(b, a)
	}
	j, rows := e.copyOf(product.Offset(productShift)), e.copyOf(product.Offset(productLimbs))
	e.ADDQ(i, j)
	e.INCQ(j)
	least(rows, j) // k + 1
	e.SUBQ(rows, j)
	count, done := e.copyOf(product.Offset(productCount)), e.newLabel("column")
	e.SUBQ(j, count)
	least(count, rows)
	e.TESTQ(count, count)
	e.JLE(LabelRef(done))
	e.LEAQ(Mem{Base: e.copyOf(product.Offset(productWeights)), Index: j, Scale: 4}, j)
	e.IMULQ(stride, rows)
	e.ADDQ(e.copyOf(product.Offset(productRows)), rows)
	e.ADDQ(lane, rows)
	e.countDown(count, 1, func() {
		e.SUBQ(stride, rows)
		w := e.same(Mem{Base: j})
		for k, s := range sums {
			for parity, x := range e.both(Mem{Base: rows, Disp: k * e.bytes()}) {
				e.addSignedProduct(parity, s[parity], w[parity], x)
			}
		}
		e.ADDQ(Imm(4), j)
	})
	e.Label(done)
}

// addSignedProduct is addProduct for lanes with a sign.
func (e *emitter) addSignedProduct(parity int, s, a, b VecVirtual) {
	if e.neon {
		e.widening("SMLAL", parity, a, b, s)
	} else {
		e.VPADDQ(e.apply(e.VPMULDQ, a, b), s, s)
	}
}
