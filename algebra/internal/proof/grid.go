package proof

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A grid is a list of distinct points of a field.
type grid interface {
	Evaluate(a upoly.Poly) []uint32
	Interpolate(values []uint32) upoly.Poly
}

// newGrid returns at least size points, which lie differently in each field, so
// that a polynomial over Z seldom vanishes on one.
func newGrid(f *field.Field, size int) grid {
	shift := 1 + rand.New(rand.NewPCG(uint64(f.P), 0)).Uint32N(f.P-1)
	if n := ntt.Len(max(size, 2)); n <= ntt.MaxLen(f.P) {
		return coset{ntt.NewPlan(f), powersOf(f, shift, n), powersOf(f, f.Inv(shift), n)}
	}
	points := make([]uint32, size)
	for i := range points {
		points[i] = f.Add(shift, uint32(i))
	}
	return upoly.NewPoints(f, points)
}

// A coset is the roots of unity of some order, times a shift.
type coset struct {
	plan     *ntt.Plan
	up, down []uint32 // the powers of the shift, and of its inverse
}

func (c coset) Evaluate(a upoly.Poly) []uint32 {
	values := make([]uint32, len(c.up))
	c.plan.Field.Vec.Mul(values[:len(a)], a, c.up)
	c.plan.ForwardPadded(values, values[:len(a)])
	return values
}

// Interpolate takes over the values.
func (c coset) Interpolate(values []uint32) upoly.Poly {
	c.plan.Inverse(values)
	c.plan.Field.Vec.Mul(values, values, c.down)
	return upoly.Trim(values)
}

// powersOf returns the first n powers of x, for a power of two n.
func powersOf(f *field.Field, x uint32, n int) []uint32 {
	powers := make([]uint32, n)
	powers[0] = 1
	for k := 1; k < n; k, x = 2*k, f.Mul(x, x) {
		f.Vec.Scale(powers[k:2*k], powers, x)
	}
	return powers
}

// power raises each entry to the power e.
func power(f *field.Field, a []uint32, e int) []uint32 {
	result := slices.Repeat([]uint32{1}, len(a))
	for i := bits.Len(uint(e)) - 1; i >= 0; i-- {
		if f.Vec.Mul(result, result, result); e>>i&1 == 1 {
			f.Vec.Mul(result, result, a)
		}
	}
	return result
}

// samples holds the values on a grid of q', 1/q and the coordinates.
type samples struct {
	grid
	slope, reciprocal []uint32
	coordinates       [][]uint32
}

// sample takes the residues of Q, W, Denominators and Form. It reports false if
// it would divide by zero.
func (c Component) sample(f *field.Field, g grid, residues []uint32) (samples, bool) {
	n, q := len(c.W), upoly.Trim(residues[:len(c.Q)])
	denominators, form := residues[len(residues)-2*n:], residues[len(residues)-n:]
	s, values := samples{grid: g, slope: g.Evaluate(upoly.Derivative(f, q))}, g.Evaluate(q)
	both, overSlope := make([]uint32, len(values)), make([]uint32, len(values))
	if f.Vec.Mul(both, values, s.slope); !f.InvAll(overSlope, both) {
		return s, false
	}
	s.reciprocal = both
	f.Vec.Mul(s.reciprocal, overSlope, s.slope)
	f.Vec.Mul(overSlope, overSlope, values)

	residues, lone := residues[len(c.Q):], c.loneVariable()
	for i, w := range c.W {
		above, below := upoly.Trim(residues[:len(w)]), denominators[i]
		if residues = residues[len(w):]; i == lone {
			above, below = upoly.Poly{0, 1}, form[i]
		}
		if below == 0 {
			return s, false
		}
		x := g.Evaluate(upoly.Scale(f, above, f.Inv(below)))
		if i != lone {
			f.Vec.Mul(x, x, overSlope)
		}
		s.coordinates = append(s.coordinates, x)
	}
	return s, true
}

// A program runs on so many points at a time that its values fill about
// arenaWords, within these limits.
const (
	arenaWords       = 1 << 20
	minTile, maxTile = 64, 2048
)

// evaluate returns the outputs of a program of so many steps at many points.
func evaluate(ctx context.Context, f *field.Field, program *system.Reduced, steps int, coordinates [][]uint32) ([][]uint32, error) {
	size := len(coordinates[0])
	tile := min(max(ntt.Len(arenaWords/(steps+2)), minTile), maxTile, size)
	arena, point := upoly.Borrow((steps+2)*tile), make([][]uint32, len(coordinates))
	defer upoly.Recycle(arena)
	var outputs [][]uint32
	ring := &pointwise{f: f, ones: slices.Repeat([]uint32{1}, tile)}
	for first := 0; first < size; first += tile {
		ring.width = min(tile, size-first)
		ring.scratch, ring.arena = arena[:ring.width], arena[tile:]
		for i, x := range coordinates {
			point[i] = x[first:][:ring.width]
		}
		values, err := system.Evaluate(ctx, program, ring, point)
		if err != nil {
			return nil, err
		}
		for i, v := range values {
			if first == 0 {
				outputs = append(outputs, make([]uint32, size))
			}
			copy(outputs[i][first:], v)
		}
	}
	return outputs, nil
}

// pointwise is the ring of vectors of one width, as a system.Ring.
type pointwise struct {
	f                    *field.Field
	width                int
	arena, scratch, ones []uint32
	coefs                []uint32
	rows                 [][]uint32
}

// Sum multiplies each left factor once, by the combination of its right factors.
func (r *pointwise) Sum(s system.Sum[[]uint32]) []uint32 {
	sum := r.arena[:r.width]
	r.arena = r.arena[r.width:]
	if len(s.Products) == 1 && len(s.Linear) == 0 && s.Constant == 0 && s.Products[0].Coefficient == 1 {
		r.f.Vec.Mul(sum, s.Products[0].Left, s.Products[0].Right)
		return sum
	}
	r.coefs, r.rows = append(r.coefs[:0], s.Constant), append(r.rows[:0], r.ones)
	for _, m := range s.Linear {
		r.coefs, r.rows = append(r.coefs, m.Coefficient), append(r.rows, m.Value)
	}
	r.f.Vec.Combine(sum, r.coefs, r.rows)
	for rest := s.Products; len(rest) > 0; {
		left := rest[0].Left
		for r.coefs, r.rows = r.coefs[:0], r.rows[:0]; len(rest) > 0 && &rest[0].Left[0] == &left[0]; rest = rest[1:] {
			r.coefs, r.rows = append(r.coefs, rest[0].Coefficient), append(r.rows, rest[0].Right)
		}
		r.f.Vec.Combine(r.scratch, r.coefs, r.rows)
		r.f.Vec.Mul(r.scratch, r.scratch, left)
		r.f.Vec.Add(sum, sum, r.scratch)
	}
	return sum
}
