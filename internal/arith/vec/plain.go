package vec

import "math/bits"

// plainColumns is the number of sums that the plain Go kernels keep at a time.
const plainColumns = 256

// addRows is the inner loop of the plain Go kernels: it adds to the sums a
// number congruent to the sum of coefs[k] * row(k). The factors are below 2^31, so
// four products fit a word, and a carry out of a sum is worth 2^64 modulo P.
func (m *Modulus) addRows(sums []uint64, coefs []uint32, row func(k int) []uint32) {
	k := 0
	for ; k+4 <= len(coefs); k += 4 {
		addFourRows(sums, m.carry, (*[4]uint32)(coefs[k:]), row(k), row(k+1), row(k+2), row(k+3))
	}
	for ; k < len(coefs); k++ {
		coef := uint64(coefs[k])
		for i, x := range row(k)[:len(sums)] {
			sums[i] = addWithCarry(sums[i], coef*uint64(x), m.carry)
		}
	}
}

func addFourRows(sums []uint64, carry uint64, coefs *[4]uint32, a, b, c, d []uint32) {
	w, x, y, z := uint64(coefs[0]), uint64(coefs[1]), uint64(coefs[2]), uint64(coefs[3])
	a, b, c, d = a[:len(sums)], b[:len(sums)], c[:len(sums)], d[:len(sums)]
	for i, sum := range sums {
		sums[i] = addWithCarry(sum, w*uint64(a[i])+x*uint64(b[i])+y*uint64(c[i])+z*uint64(d[i]), carry)
	}
}

// addWithCarry takes a term below 2^64 - 2^31, so that there is no second carry.
func addWithCarry(sum, term, carry uint64) uint64 {
	sum, out := bits.Add64(sum, term, 0)
	return sum + carry&-out
}

func (m *Modulus) reduceAll(dst []uint32, sums []uint64) {
	for i, sum := range sums[:len(dst)] {
		dst[i] = m.Reduce(sum)
	}
}
