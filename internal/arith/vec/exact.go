package vec

// The kernels of this file add products of 32-bit numbers with no reduction,
// for arithmetic on long integers. The caller keeps the sums below 2^64.

// The size of the block that ExactProduct computes.
const (
	ExactRows = 8
	ExactCols = 16
)

// integers chooses the width of the kernels, which ignore its prime.
var integers = NewModulus(3)

// ExactDot returns the sum of a[i] * b[i] over the length of a.
func ExactDot(a, b []uint32) uint64 { return integers.exactDot(a, b) }

// ExactProduct sets dst[i*stride+j] to the sum over k of a[k*ExactRows+i] *
// b[k*ExactCols+j], for i below ExactRows, j below ExactCols and all of a.
func ExactProduct(dst []uint64, stride int, a, b []uint32) { integers.exactProduct(dst, stride, a, b) }

func (m *Modulus) exactDot(a, b []uint32) (sum uint64) {
	b = b[:len(a)]
	wide := 0
	if m.words[wordLanes] > 0 && len(a) >= Tile {
		var sums [Tile / 2]uint64
		wide = len(a) &^ (Tile - 1)
		exactDotWide(&m.words, &sums[0], &a[0], &b[0], wide)
		for _, s := range sums {
			sum += s
		}
	}
	for i := wide; i < len(a); i++ {
		sum += uint64(a[i]) * uint64(b[i])
	}
	return sum
}

func (m *Modulus) exactProduct(dst []uint64, stride int, a, b []uint32) {
	depth := len(a) / ExactRows
	dst, b = dst[:(ExactRows-1)*stride+ExactCols], b[:depth*ExactCols]
	if m.words[wordLanes] > 0 && depth > 0 {
		exactProductWide(&m.words, &dst[0], stride, &a[0], &b[0], depth)
		return
	}
	for i := range ExactRows {
		for j := 0; j < ExactCols; j += 4 {
			var s0, s1, s2, s3 uint64
			for k := range depth {
				x, y := uint64(a[k*ExactRows+i]), b[k*ExactCols+j:][:4]
				s0, s1, s2, s3 = s0+x*uint64(y[0]), s1+x*uint64(y[1]), s2+x*uint64(y[2]), s3+x*uint64(y[3])
			}
			copy(dst[i*stride+j:], []uint64{s0, s1, s2, s3})
		}
	}
}
