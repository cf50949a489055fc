package roots

import (
	"math/big"
	"sync"

	"github.com/geores/geores/internal/arith/vec"
)

// Write f(T) as the sum of T^r * f_r(T^16), for r below 16. Then Horner's rule
// finds all f_r(y) side by side, at y = x^16, from blocks C_g of 16 coefficients:
//
//	b_g = C_g + y*b_(g+1),   and   f_r(y) is lane r of b_0.
//
// For a y that is not real, Goertzel's rule takes two real products instead of four:
//
//	b_g = C_g + 2 Re(y)*b_(g+1) - |y|^2*b_(g+2),   and   f_r(y) = b_0 - conj(y)*b_1.
//
// In both, an error in b_g is the same as one in C_g.
const (
	laneLog = 4
	lanes   = vec.Tile
	// Below minLaneTerms, most of the work would be in joining the lanes.
	minLaneTerms = 3 * lanes
	// maxLaneBits keeps the limbs of 2 Re(y) and |y|^2 below vec.MaxLimbTerms; together
	// they are three times as long as y.
	maxLaneBits = (vec.MaxLimbTerms - 12) * vec.LimbBits
)

// blocks holds the coefficients of a polynomial by blocks.
type blocks struct {
	sizes []logarithm // the largest of each
	// leading has the first depth limbs of each, and grows with the precision.
	mu      sync.Mutex
	depth   int
	leading []column
}

func newBlocks(sizes []logarithm) *blocks {
	b := &blocks{sizes: make([]logarithm, (len(sizes)+lanes-1)/lanes)}
	for i, size := range sizes {
		b.sizes[i/lanes] = max(b.sizes[i/lanes], size)
	}
	return b
}

// leadingLimbs returns at least so many limbs of each block, or all. It returns nil
// if it lacks them, and f its coefficients.
func (f polynomial) leadingLimbs(depth int) []column {
	b := f.blocks
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.depth >= depth {
		return b.leading
	}
	if f.coefs == nil {
		return nil
	}
	// About a bit cancels for every four terms, at the roots where most does.
	b.depth, b.leading = max(2*depth, len(f.coefs)/4/vec.LimbBits), make([]column, len(b.sizes))
	for g, size := range b.sizes {
		end := limbsAbove(size.ceiling())
		c := column{limbs: min(b.depth, end), unit: max(end-b.depth, 0)}
		c.rows = make([]int32, c.limbs*lanes)
		for r, x := range f.coefs[g*lanes : min((g+1)*lanes, len(f.coefs))] {
			addLimbs(c.rows[r:], lanes, c.limbs, x, c.unit*vec.LimbBits)
		}
		b.leading[g] = c
	}
	return b.leading
}

// A laneSpace is the scratch space of an evaluation.
type laneSpace struct {
	b     [3]column // b_g is at g modulo 3
	coefs [lanes]big.Int
}

var laneSpaces = sync.Pool{New: func() any { return new(laneSpace) }}

var unitMultiplier = newMultiplier(one, 0)

// inLanes is at, unless f is too short, the numbers are too long, or limbs are
// missing. A quarter of the error goes to each of:
// the rounding of y, that of the b_g, joining the lanes, and the result.
func (f polynomial) inLanes(x point, err int) (ball, bool) {
	if len(f.sizes) < minLaneTerms {
		return ball{}, false
	}
	sizes, spread := f.blocks.sizes, ceilLog(len(f.sizes)+lanes)
	radius := logAbove(x, nothing)
	join := (lanes - 1) * max(radius, 0) // bounds x^r
	height := wholeLog(err)
	for g, size := range sizes {
		height = max(height, size+logarithm(g*lanes)*radius+join)
	}
	// A relative error e in y changes each term by less than 2*g*e of itself.
	precision := height.ceiling() + 2*spread + 3 - err
	if precision > maxLaneBits || x.im.Sign() != 0 && precision > maxLaneBits/3 {
		return ball{}, false
	}
	y := x.short(precision + laneLog + 3)
	for range laneLog {
		y = y.times(y).short(precision + laneLog + 3)
	}
	s := laneSpaces.Get().(*laneSpace)
	defer laneSpaces.Put(s)
	if !s.recur(f, y, wholeLog(err-2-spread)-join) {
		return ball{}, false
	}
	value := s.join(0, x, err-3)
	if y.im.Sign() != 0 {
		value = value.minus(y.conjugate().times(s.join(1, x, err-3-y.above())))
	}
	return ball{value.at(err - 3), err}, true
}

// recur finds b_0 and b_1, with an error in each b_g below 2^budget over |y|^g,
// unless limbs are missing.
func (s *laneSpace) recur(f polynomial, y point, budget logarithm) bool {
	sizes, radius := f.blocks.sizes, logAbove(y, nothing)
	slack := func(g int) logarithm { return budget - logarithm(g)*radius }
	last, depth := 0, 0
	for g, size := range sizes {
		if size > slack(g) {
			last, depth = g, max(depth, (size-slack(g)).ceiling())
		}
	}
	leading := f.leadingLimbs(limbsAbove(depth+truncationBits) + 3)
	if leading == nil {
		return false
	}
	weights := []multiplier{newMultiplier(y.re, y.exp)}
	if y.im.Sign() != 0 {
		norm := y.times(y.conjugate())
		weights = []multiplier{newMultiplier(y.re, y.exp+1), newMultiplier(norm.re.Neg(norm.re), norm.exp)}
	}
	for i := range s.b {
		s.b[i].limbs = 0
	}
	// b_g is a sum of C_h, and of errors, times at most (h - g + 1) * |y|^(h-g).
	top, growth := slack(last+1), 2*ceilLog(last+1)+1
	var terms [3]vec.LimbProduct
	for g := last; g >= 0; g-- {
		top = max(top+radius, sizes[g])
		b := &s.b[g%3]
		b.reset(limbFloor(slack(g).floor()-truncationBits), limbsAbove(top.ceiling()+growth), lanes)
		terms[0] = leading[g].times(unitMultiplier, b.unit)
		for k, w := range weights {
			terms[1+k] = s.b[(g+1+k)%3].times(w, b.unit)
		}
		vec.SumLimbProducts(b.rows, b.limbs, lanes, lanes, terms[:1+len(weights)])
	}
	return true
}

// join returns the sum of x^r times lane r of b_g, within 2^err.
func (s *laneSpace) join(g int, x point, err int) point {
	b := &s.b[g]
	if b.limbs == 0 {
		return realPoint(zero, err)
	}
	var coefs [lanes]*big.Int
	for r := range coefs {
		coefs[r] = setLimbs(&s.coefs[r], b.rows[r:], lanes, b.limbs)
	}
	value := horners(coefs[:], x, err-b.unit*vec.LimbBits).point
	value.exp += b.unit * vec.LimbBits
	return value
}
