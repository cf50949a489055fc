package vec

// The kernels of this file change the number system of many integers at once:
// from digits to residues modulo several primes, and back. An integer is a
// column, so each is a product of matrices. They work on the columns from
// first to last, whole tiles, and all entries and weights are below 2^30.

const (
	// A column of a product of digits is kept as high*2^digitSplit + low.
	digitSplit = 44
	// MaxDigitTerms keeps that high part below 2^29.
	MaxDigitTerms = 1<<13 - 1
)

// ToResidues sets each dst[i] to
//
//	(w[0]*dst[i] + w[1]*rows[0] + w[2]*rows[1] + ...) / 2^32
//
// modulo moduli[i], an odd prime below 2^30, where w is row i of weights, which
// is reduced. At first dst may hold any 32-bit numbers.
func ToResidues(moduli []*Modulus, dst [][]uint32, weights Block, rows [][]uint32, first, last int) {
	requireColumns(first, last, dst[:len(moduli)], rows)
	_ = weights.Row(len(moduli) - 1)[len(rows)]
	for i := 0; i < len(moduli); {
		m, w := moduli[i], weights.Row(i)
		switch {
		case m.lanes() == 0:
			m.toResidues(dst[i], w, rows, first, last)
			i++
		case i+kernelRows <= len(moduli):
			words := [kernelRows]*[wordCount]uint32{&m.words, &moduli[i+1].words, &moduli[i+2].words, &moduli[i+3].words}
			toResiduesWide(&m.words, &words[0], dst[i:], &w[0], weights.Stride, rows, first, last)
			i += kernelRows
		default:
			words := &m.words
			toResidueWide(words, &words, dst[i:], &w[0], weights.Stride, rows, first, last)
			i++
		}
	}
}

func (m *Modulus) toResidues(dst, weights []uint32, rows [][]uint32, first, last int) {
	ceiling := uint64(2*m.P) << 32
	for at := first; at < last; at += quadWidth {
		out := (*[quadWidth]uint32)(dst[at:])
		s := quad{}.plus(out, weights[0])
		for k, row := range rows {
			if s = s.plus((*[quadWidth]uint32)(row[at:]), weights[1+k]); k%8 == 7 {
				s = s.cut(ceiling)
			}
		}
		m.montgomeryQuad(out, s.cut(ceiling))
	}
}

// ToDigits sets the integer whose digits in base P are dst to that of addend,
// plus the sum of rows[k] times the integer whose digits are column k of
// weights, modulo P^len(dst). P lies between 2^29 and 2^30. There are at most
// MaxDigitTerms rows, and carries is scratch space with a word for each column.
func (m *Modulus) ToDigits(dst, addend [][]uint32, weights Block, rows [][]uint32, first, last int, carries []uint64) {
	if m.P>>29 != 1 || len(rows) == 0 || len(rows) > MaxDigitTerms {
		panic("vec: bad arguments for a product of digits")
	}
	requireColumns(first, last, dst, addend[:len(dst)], rows)
	_ = weights.Row(len(dst) - 1)[len(rows)-1]
	carries = carries[:last-first]
	clear(carries)
	p := uint64(m.P)
	divisor := [...]uint32{uint32(1 << digitSplit / p), uint32(1 << digitSplit % p), uint32(1 << 61 / p), 1}
	for i := 0; i < len(dst); {
		w := weights.Row(i)
		switch {
		case m.lanes() == 0:
			m.toDigit(dst[i], addend[i], w, rows, first, carries)
			i++
		case i+kernelRows <= len(dst):
			toDigitsWide(&m.words, &divisor[0], dst[i:], addend[i:], &carries[0], &w[0], weights.Stride, rows, first, last)
			i += kernelRows
		default:
			toDigitWide(&m.words, &divisor[0], dst[i:], addend[i:], &carries[0], &w[0], weights.Stride, rows, first, last)
			i++
		}
	}
}

func (m *Modulus) toDigit(dst, addend, weights []uint32, rows [][]uint32, first int, carries []uint64) {
	const burst, mask = 15, 1<<digitSplit - 1
	p := uint64(m.P)
	quotient, remainder := 1<<digitSplit/p, 1<<digitSplit%p
	for c := 0; c < len(carries); c += quadWidth {
		var low, high [quadWidth]uint64
		for lane := range low {
			low[lane] = carries[c+lane] + uint64(addend[first+c+lane])
		}
		for k := 0; k < len(rows); k += burst {
			var s quad
			for j, row := range rows[k:min(k+burst, len(rows))] {
				s = s.plus((*[quadWidth]uint32)(row[first+c:]), weights[k+j])
			}
			for lane, sum := range [quadWidth]uint64{s.a, s.b, s.c, s.d} {
				low[lane], high[lane] = low[lane]+sum&mask, high[lane]+sum>>digitSplit
			}
		}
		for lane := range low {
			rest := high[lane]*remainder + low[lane]
			dst[first+c+lane], carries[c+lane] = uint32(rest%p), high[lane]*quotient+rest/p
		}
	}
}

// AddHighSums adds to dst the high half of the sum of weights[k]*rows[k], which
// must fit a word. The prime plays no part.
func (m *Modulus) AddHighSums(dst, weights []uint32, rows [][]uint32, first, last int) {
	requireColumns(first, last, rows, [][]uint32{dst})
	if _ = weights[len(rows)-1]; m.lanes() > 0 {
		addHighSumsWide(&m.words, &dst[0], &weights[0], rows, first, last)
		return
	}
	for at := first; at < last; at += quadWidth {
		var s quad
		for k, row := range rows {
			s = s.plus((*[quadWidth]uint32)(row[at:]), weights[k])
		}
		for lane, sum := range [quadWidth]uint64{s.a, s.b, s.c, s.d} {
			dst[at+lane] += uint32(sum >> 32)
		}
	}
}

func requireColumns(first, last int, matrices ...[][]uint32) {
	if first < 0 || first >= last || (last-first)%Tile != 0 {
		panic("vec: the columns are not whole tiles")
	}
	for _, rows := range matrices {
		requireLength(rows, last)
	}
}

// A quad is four unreduced sums, which the compiler keeps in registers.
type quad struct{ a, b, c, d uint64 }

const quadWidth = 4

func (s quad) plus(x *[quadWidth]uint32, weight uint32) quad {
	w := uint64(weight)
	return quad{s.a + w*uint64(x[0]), s.b + w*uint64(x[1]), s.c + w*uint64(x[2]), s.d + w*uint64(x[3])}
}

// cut brings sums from below twice the ceiling to below it.
func (s quad) cut(ceiling uint64) quad {
	return quad{min(s.a, s.a-ceiling), min(s.b, s.b-ceiling), min(s.c, s.c-ceiling), min(s.d, s.d-ceiling)}
}

func (m *Modulus) montgomeryQuad(dst *[quadWidth]uint32, s quad) {
	*dst = [quadWidth]uint32{m.montgomery(s.a), m.montgomery(s.b), m.montgomery(s.c), m.montgomery(s.d)}
}

// montgomery returns x/2^32 modulo P, for x below 2P * 2^32.
func (m *Modulus) montgomery(x uint64) uint32 {
	high := uint32(x >> 32)
	r := min(high, high-m.P) - uint32(uint64(uint32(x)*m.words[wordInverse])*uint64(m.P)>>32)
	return min(r, r+m.P)
}
