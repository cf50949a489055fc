package vec

// The kernel of this file multiplies long signed integers, one in each lane, by
// a long integer that all lanes share. Their limbs are balanced, that is at most
// 2^(LimbBits-1) in magnitude, so the lowest can be dropped whatever the sign.
const (
	LimbBits = 28
	// MaxLimbTerms products of balanced limbs fit a word.
	MaxLimbTerms = 500
)

// A LimbProduct is the product of the integers in Rows with that of Weights,
// less its lowest Shift limbs. Limb k of lane i is Rows[k*stride+i]. It may be
// twice as large as a balanced one, and then counts as two.
type LimbProduct struct { // _gen knows its layout
	Rows, Weights []int32
	Limbs, Shift  int
}

// SumLimbProducts sets the first lanes of dst, a multiple of Tile, to the sum of
// the products modulo 2^(limbs*LimbBits). Products of limbs that belong below limb
// 0 are left out, with their carries. A limb may take MaxLimbTerms products in all.
func SumLimbProducts(dst []int32, limbs, lanes, stride int, products []LimbProduct) {
	integers.sumLimbProducts(dst, limbs, lanes, stride, products)
}

func (m *Modulus) sumLimbProducts(dst []int32, limbs, lanes, stride int, products []LimbProduct) {
	if limbs < 1 || lanes < Tile || lanes%Tile != 0 || len(products) == 0 {
		panic("vec: bad arguments for a product of limbs")
	}
	_ = dst[(limbs-1)*stride+lanes-1]
	for i := range products {
		if p := &products[i]; p.Limbs > 0 {
			_ = p.Rows[(p.Limbs-1)*stride+lanes-1]
		}
	}
	if m.lanes() > 0 {
		limbProductsWide(&m.words, &limbConstants[0], &dst[0], limbs, lanes, stride, &products[0].Rows, len(products))
		return
	}
	for lane := 0; lane < lanes; lane += quadWidth {
		var a, b, c, d int64
		for i := range limbs {
			for _, p := range products {
				for j := max(0, i+p.Shift-p.Limbs+1); j < min(len(p.Weights), i+p.Shift+1); j++ {
					w, x := int64(p.Weights[j]), (*[quadWidth]int32)(p.Rows[(i+p.Shift-j)*stride+lane:])
					a, b, c, d = a+w*int64(x[0]), b+w*int64(x[1]), c+w*int64(x[2]), d+w*int64(x[3])
				}
			}
			out := (*[quadWidth]int32)(dst[i*stride+lane:])
			a, b, c, d = balance(&out[0], a), balance(&out[1], b), balance(&out[2], c), balance(&out[3], d)
		}
	}
}

// balance stores the lowest balanced limb of a sum, and returns the carry.
func balance(limb *int32, sum int64) int64 {
	carry := (sum + 1<<(LimbBits-1)) >> LimbBits
	*limb = int32(sum - carry<<LimbBits)
	return carry
}

// limbConstants has a tile of each: the bias that makes a sum positive and rounds
// its carry, the same less the bias of that carry, and half a limb in each half.
var limbConstants = func() (c [3 * Tile / 2]uint64) {
	const half, bias = 1 << (LimbBits - 1), 1 << 63
	for i := range c {
		c[i] = [...]uint64{bias + half, bias + half - bias>>LimbBits, half<<32 + half}[i/(Tile/2)]
	}
	return c
}()
