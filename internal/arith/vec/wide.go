package vec

// The kernel of this file multiplies matrices of wide limbs, exactly. AVX-512
// IFMA does so directly. Elsewhere a limb is two halves, for ExactProduct.
const (
	WideBits = 52
	// The size of the block that WideProduct computes.
	WideRows = ExactRows / 2
	WideCols = ExactCols / 2
	// MaxWideDepth keeps each part of a sum below 2^63.
	MaxWideDepth = 1<<11 - 1

	halfBits = WideBits / 2
)

// A WideSums is the sums Low[j] + High[j] * 2^WideBits.
type WideSums struct{ Low, High [WideCols]uint64 }

// PutWide writes a wide limb into the first two entries of dst, in the form that
// WideProduct reads on this machine.
func PutWide(dst []uint32, limb uint64) { putWide(dst, limb, hasIFMA) }

func putWide(dst []uint32, limb uint64, whole bool) {
	if !whole {
		limb = limb>>halfBits<<32 | limb&(1<<halfBits-1)
	}
	dst[1], dst[0] = uint32(limb>>32), uint32(limb)
}

// WideProduct sets sum j of dst[i*stride] to the sum over k of limb k*WideRows+i
// of a times limb k*WideCols+j of b, for i below WideRows and all of a.
func WideProduct(dst []WideSums, stride int, a, b []uint32) {
	integers.wideProduct(dst, stride, a, b, hasIFMA)
}

func (m *Modulus) wideProduct(dst []WideSums, stride int, a, b []uint32, whole bool) {
	depth := len(a) / ExactRows
	if _, _ = dst[(WideRows-1)*stride], b[:depth*ExactCols]; whole && depth > 0 {
		wideProductIFMA(&dst[0].Low, stride, &a[0], &b[0], depth)
		return
	}
	var halves [ExactRows * ExactCols]uint64
	m.exactProduct(halves[:], ExactCols, a, b)
	for i := range WideRows {
		sums, low, high := &dst[i*stride], (*[ExactCols]uint64)(halves[2*i*ExactCols:]), (*[ExactCols]uint64)(halves[(2*i+1)*ExactCols:])
		for j := range WideCols {
			middle := low[2*j+1] + high[2*j]
			sums.Low[j], sums.High[j] = low[2*j]+middle&(1<<halfBits-1)<<halfBits, high[2*j+1]+middle>>halfBits
		}
	}
}
