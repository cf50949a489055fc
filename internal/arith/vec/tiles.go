package vec

// Tile is the number of residues in a cache line. The kernels of this file run
// the same small computation in each of the positions of a tile, and count
// their offsets in tiles.
const Tile = 16

// A TileSums is a list of sums over tiles, each with a place for its result.
// A term is two numbers, whose meaning belongs to the kernel that runs it.
type TileSums struct {
	// For each sum its place and its number of terms, then the terms.
	code []uint32
	last int // where the count of the last sum is
	// One more than the largest place, first and second number of a term.
	places, firsts, seconds int
}

// Begin starts a sum whose result belongs to tile place.
func (s *TileSums) Begin(place int) {
	s.code = append(s.code, uint32(place), 0)
	s.last = len(s.code) - 1
	s.places = max(s.places, place+1)
}

// Term adds a term to the last sum.
func (s *TileSums) Term(first, second int) {
	s.code = append(s.code, uint32(first), uint32(second))
	s.code[s.last]++
	s.firsts, s.seconds = max(s.firsts, first+1), max(s.seconds, second+1)
}

// TileProducts sets each sum's tile of dst to the sum of (tile first of x) *
// (tile second of y).
func (m *Modulus) TileProducts(dst, x, y []uint32, s *TileSums) {
	dst, x, y = dst[:s.places*Tile], x[:s.firsts*Tile], y[:s.seconds*Tile]
	if m.lanes() > 0 {
		tileProductsWide(&m.words, dst, x, y, s.code)
		return
	}
	for code := s.code; len(code) > 0; code = code[2+2*code[1]:] {
		terms := code[2:][:2*code[1]]
		for lane := range uint32(Tile) {
			var sum wideSum
			for t := 0; t < len(terms); t += 2 {
				sum = sum.add(x[terms[t]*Tile+lane], y[terms[t+1]*Tile+lane])
			}
			dst[code[0]*Tile+lane] = m.reduceSum(sum)
		}
	}
}

// TileCombineAdd adds to each sum's tile of dst the sum of (tile first of x) *
// (the residue second).
func (m *Modulus) TileCombineAdd(dst, x []uint32, s *TileSums) {
	dst, x = dst[:s.places*Tile], x[:s.firsts*Tile]
	if m.lanes() > 0 {
		tileCombineWide(&m.words, dst, x, nil, s.code)
		return
	}
	for code := s.code; len(code) > 0; code = code[2+2*code[1]:] {
		terms := code[2:][:2*code[1]]
		for lane := range uint32(Tile) {
			sum := wideSum{low: uint64(dst[code[0]*Tile+lane])}
			for t := 0; t < len(terms); t += 2 {
				sum = sum.add(x[terms[t]*Tile+lane], terms[t+1])
			}
			dst[code[0]*Tile+lane] = m.reduceSum(sum)
		}
	}
}

// TileMiddleProduct sets tile t of dst to the sum over a of (tile a of x) *
// (tile n+t-a of y), where x has n tiles. P must be below 2^30, n a positive
// multiple of 8, and the number of tiles of dst a positive multiple of 4.
func (m *Modulus) TileMiddleProduct(dst, x, y []uint32) {
	if m.P >= 1<<30 || len(x) == 0 || len(x)%(8*Tile) != 0 || len(dst) == 0 || len(dst)%(4*Tile) != 0 {
		panic("vec: bad arguments for a middle product")
	}
	y = y[:len(x)+len(dst)]
	if m.lanes() > 0 {
		middleProductWide(&m.words, &dst[0], len(dst), &x[0], len(x), &y[len(x)])
		return
	}
	for i := range dst {
		var sum wideSum
		for a := 0; a < len(x); a += Tile {
			sum = sum.add(x[a+i%Tile], y[len(x)+i-a])
		}
		dst[i] = m.reduceSum(sum)
	}
}
