package vec

// Tile is the number of residues in a cache line.
const Tile = 16

// Strip is the number of columns that Polarize takes at a time.
const Strip = 2 * Tile

// Quadrics is a list of quadratic forms in the rows of a Block, without their
// coefficients. A product that several of them hold is computed once.
type Quadrics struct {
	stride, rows int
	pairs        []uint32 // where the two rows of each product start
	// For each form its number of terms, then the product in each, as the place of its strip.
	code         []uint32
	forms, terms int
}

// NewQuadrics prepares forms in blocks of the given stride. Each pair is two
// row numbers, and each form lists the pairs of its terms.
func NewQuadrics(stride int, pairs [][2]int, forms [][]int) *Quadrics {
	q := &Quadrics{stride: stride, forms: len(forms)}
	for _, pair := range pairs {
		q.pairs, q.rows = append(q.pairs, uint32(pair[0]*stride), uint32(pair[1]*stride)), max(q.rows, pair[0]+1, pair[1]+1)
	}
	for _, form := range forms {
		q.code, q.terms = append(q.code, uint32(len(form))), q.terms+len(form)
		for _, pair := range form {
			_ = pairs[pair]
			q.code = append(q.code, uint32(pair*Strip))
		}
	}
	return q
}

// Scratch returns the scratch space for one caller of Polarize.
func (q *Quadrics) Scratch() []uint32 { return make([]uint32, len(q.pairs)/2*Strip) }

// Polarize sets row i of dst to the polar form of quadric i, over 2^64: the sum of
//
//	coefficient * (x[a]*y[b] + x[b]*y[a])
//
// over its terms, whose coefficients are listed form after form. P is an odd
// prime below 2^30, and the columns are whole strips.
func (m *Modulus) Polarize(dst, x, y Block, q *Quadrics, coefficients, scratch []uint32) {
	if m.P >= 1<<30 || dst.Cols%Strip != 0 || x.Stride != q.stride || y.Stride != q.stride {
		panic("vec: bad arguments for quadrics")
	}
	_, _, _ = dst.Row(q.forms-1), x.Row(q.rows - 1)[:dst.Cols], y.Row(q.rows - 1)[:dst.Cols]
	coefficients, scratch = coefficients[:q.terms], scratch[:len(q.pairs)/2*Strip]
	for at := 0; at < dst.Cols; at += Strip {
		if m.lanes() == 0 {
			m.pairStrips(scratch, x.Data[at:], y.Data[at:], q.pairs)
			m.combineStrips(dst.Data[at:], dst.Stride, scratch, q.code, coefficients)
		} else {
			pairStripsWide(&m.words, scratch, &x.Data[at], &y.Data[at], q.pairs, q.rows, q.stride)
			combineStripsWide(&m.words, &dst.Data[at], dst.Stride, scratch, q.code, coefficients, q.forms)
		}
	}
}

func (m *Modulus) pairStrips(dst, x, y, pairs []uint32) {
	strip := func(a []uint32, at uint32) *[Strip]uint32 { return (*[Strip]uint32)(a[at:]) }
	for ; len(pairs) > 0; dst, pairs = dst[Strip:], pairs[2:] {
		out, xa, xb, ya, yb := strip(dst, 0), strip(x, pairs[0]), strip(x, pairs[1]), strip(y, pairs[0]), strip(y, pairs[1])
		for i := range out {
			out[i] = m.montgomery(uint64(xa[i])*uint64(yb[i]) + uint64(xb[i])*uint64(ya[i]))
		}
	}
}

func (m *Modulus) combineStrips(dst []uint32, stride int, products, code, coefficients []uint32) {
	ceiling := uint64(2*m.P) << 32
	for row := 0; len(code) > 0; row += stride {
		terms := code[1:][:code[0]]
		for at := 0; at < Strip; at += quadWidth {
			var s quad
			for k, place := range terms {
				if s = s.plus((*[quadWidth]uint32)(products[int(place)+at:]), coefficients[k]); k%8 == 7 {
					s = s.cut(ceiling)
				}
			}
			m.montgomeryQuad((*[quadWidth]uint32)(dst[row+at:]), s.cut(ceiling))
		}
		code, coefficients = code[1+len(terms):], coefficients[len(terms):]
	}
}
