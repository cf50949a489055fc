package lift

import (
	"context"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
)

// pageDigits is the number of digits in a page. Products that involve the open
// page are formed digit by digit; those of closed pages for a whole page at
// once, which reads the history pageDigits times less often.
const pageDigits = 8

// tilesPerChunk is the unit of work of a goroutine.
const tilesPerChunk = 16

type tile = [vec.Tile]uint32

func tileOf(a []uint32, i int) *tile { return (*tile)(a[i*vec.Tile:]) }

// A convolution is what the channels of one lift share: which products a digit
// needs, and scratch space.
type convolution struct {
	*identities
	tiles int
	// near[0][t] gives digit t of each pair from the first page. near[1][t]
	// gives what the open page, with the first, adds to digit t of a later one.
	near    [2][pageDigits]vec.TileSums
	scratch []convolutionScratch // by lane
}

type convolutionScratch struct{ products, history []uint32 }

func newConvolution(s *identities, points int) *convolution {
	c := &convolution{identities: s, tiles: points / vec.Tile}
	for t := range pageDigits {
		first, later := &c.near[0][t], &c.near[1][t]
		for i, pair := range s.pairs {
			first.Begin(i)
			later.Begin(i)
			for a := range t + 1 {
				open, early := a*s.operands(), (t-a)*s.operands()
				first.Term(open+pair[0], early+pair[1])
				later.Term(open+pair[0], early+pair[1])
				later.Term(open+pair[1], early+pair[0])
			}
		}
	}
	return c
}

// A channel follows the identities modulo one prime. At each point they are
// power series in p that do not interact, so the work goes tile by tile.
type channel struct {
	*convolution
	f *field.Field
	// first and open are the first page and the one being filled, by tile, digit,
	// then operand. closed has the full pages, by tile, operand, then digit.
	first, open []uint32
	closed      [][]uint32
	// pending holds what the digits so far contribute to the digits of the
	// identities from the open page on, by tile, digit, then identity.
	pending []uint32
	powers  int // digits of the longest coefficient
	// The coefficients, as combinations of the pairs: all their digits, and
	// the lowest alone.
	coefficients, lowest vec.TileSums
}

func newChannel(c *convolution, f *field.Field, table coefficientDigits) *channel {
	ch := &channel{convolution: c, f: f, powers: len(table)}
	ch.pending = make([]uint32, c.tiles*ch.pendingSize())
	for power, sums := range table {
		for i, terms := range sums {
			if len(terms) > 0 {
				addCombination(&ch.coefficients, f, power*len(sums)+i, terms)
			}
		}
	}
	for i, terms := range table[0] {
		addCombination(&ch.lowest, f, i, terms)
	}
	return ch
}

func addCombination(sums *vec.TileSums, f *field.Field, place int, terms []digitTerm) {
	sums.Begin(place)
	for _, t := range terms {
		sums.Term(t.pair, int(f.FromInt(int64(t.digit))))
	}
}

func (ch *channel) pageSize() int    { return ch.operands() * pageDigits * vec.Tile }
func (ch *channel) pendingSize() int { return (pageDigits + ch.powers - 1) * len(ch.sums) * vec.Tile }

func (ch *channel) newPage() []uint32 { return make([]uint32, ch.tiles*ch.pageSize()) }

func (ch *channel) pageAt(page []uint32, position int) []uint32 {
	return page[position*ch.pageSize():][:ch.pageSize()]
}

// digitAt returns the tiles of digit j, which is in the open page.
func (ch *channel) digitAt(position, j int) []uint32 {
	size := ch.operands() * vec.Tile
	return ch.pageAt(ch.open, position)[j%pageDigits*size:][:size]
}

// pendingAt returns what is pending at a tile from digit j on.
func (ch *channel) pendingAt(position, j int) []uint32 {
	return ch.pending[position*ch.pendingSize():][:ch.pendingSize()][j%pageDigits*len(ch.sums)*vec.Tile:]
}

// complete takes digit j of the operands and sets sums to the coefficient of
// p^j in each identity, without carries.
func (ch *channel) complete(ctx context.Context, j int, digit, sums []values) error {
	return ch.sweep(ctx, j, digit, func(position int, s *convolutionScratch) {
		ch.addNear(position, j, &ch.coefficients, s)
		ch.read(position, j, sums)
		ch.closePage(position, j, s)
	})
}

// anticipate takes digit j of the operands and sets sums to the coefficient of
// p^(j+1) in each identity, without carries, if digit j+1 were zero.
func (ch *channel) anticipate(ctx context.Context, j int, digit, sums []values) error {
	return ch.sweep(ctx, j, digit, func(position int, s *convolutionScratch) {
		if ch.powers > 1 { // else digit j reaches no later coefficient this way
			ch.addNear(position, j, &ch.coefficients, s)
		}
		if !ch.closePage(position, j, s) {
			clear(ch.digitAt(position, j+1))
			ch.addNear(position, j+1, &ch.lowest, s)
		}
		ch.read(position, j+1, sums)
	})
}

// sweep stores digit j, tile by tile, and calls then on each tile.
func (ch *channel) sweep(ctx context.Context, j int, digit []values, then func(position int, s *convolutionScratch)) error {
	switch {
	case j == 0:
		ch.first = ch.newPage()
		ch.open = ch.first
	case j == pageDigits:
		ch.open = ch.newPage()
	case (j+1)%pageDigits == 0:
		ch.closed = append(ch.closed, ch.newPage())
	}
	for len(ch.scratch) < parallel.Width(ctx) {
		ch.scratch = append(ch.scratch, convolutionScratch{products: make([]uint32, len(ch.pairs)*pageDigits*vec.Tile)})
	}
	return parallel.For(ctx, (ch.tiles+tilesPerChunk-1)/tilesPerChunk, func(lane, chunk int) {
		for position := chunk * tilesPerChunk; position < min(ch.tiles, (chunk+1)*tilesPerChunk); position++ {
			tiles := ch.digitAt(position, j)
			for operand, v := range digit {
				copyTile(tileOf(tiles, operand), tileOf(v, position))
			}
			then(position, &ch.scratch[lane])
		}
	})
}

// copyTile goes through a temporary, which the compiler copies in line.
func copyTile(dst, src *tile) {
	t := *src
	*dst = t
}

func (ch *channel) read(position, j int, sums []values) {
	pending := ch.pendingAt(position, j)
	for i, sum := range sums {
		copyTile(tileOf(sum, position), tileOf(pending, i))
	}
}

// addNear adds the products of digit j that involve the open page.
func (ch *channel) addNear(position, j int, coefficients *vec.TileSums, s *convolutionScratch) {
	near := &ch.near[min(j/pageDigits, 1)][j%pageDigits]
	ch.f.Vec.TileProducts(s.products, ch.pageAt(ch.open, position), ch.pageAt(ch.first, position), near)
	ch.f.Vec.TileCombineAdd(ch.pendingAt(position, j), s.products, coefficients)
}

// closePage reports whether j is the last digit of a page. If so it moves
// pending on to the next page, and adds what the digits so far give there.
func (ch *channel) closePage(position, j int, s *convolutionScratch) bool {
	if (j+1)%pageDigits != 0 {
		return false
	}
	pending := ch.pendingAt(position, 0)
	clear(pending[copy(pending, pending[pageDigits*len(ch.sums)*vec.Tile:]):])

	closed := ch.pageAt(ch.closed[len(ch.closed)-1], position)
	for t := range pageDigits {
		tiles := ch.digitAt(position, t)
		for operand := range ch.operands() {
			copyTile(tileOf(closed, operand*pageDigits+t), tileOf(tiles, operand))
		}
	}
	ch.addFar(position, s)
	return true
}

// addFar adds the products of closed pages to every digit of the next one.
func (ch *channel) addFar(position int, s *convolutionScratch) {
	const run = pageDigits * vec.Tile
	known, stride := len(ch.closed)*run, (len(ch.closed)+1)*run
	if size := ch.operands() * stride; len(s.history) < size {
		s.history = make([]uint32, 2*size)
	}
	for page, closed := range ch.closed {
		digits := ch.pageAt(closed, position)
		for operand := range ch.operands() {
			copy(s.history[operand*stride+page*run:][:run], digits[operand*run:])
		}
	}
	for operand := range ch.operands() {
		clear(s.history[operand*stride+known:][:run])
	}
	var product [run]uint32
	for i, pair := range ch.pairs {
		ch.f.Vec.TileMiddleProduct(product[:], s.history[pair[0]*stride:][:known], s.history[pair[1]*stride:])
		for t := range pageDigits {
			copyTile(tileOf(s.products, t*len(ch.pairs)+i), tileOf(product[:], t))
		}
	}
	for t := range pageDigits {
		ch.f.Vec.TileCombineAdd(ch.pendingAt(position, t), s.products[t*len(ch.pairs)*vec.Tile:], &ch.coefficients)
	}
}
