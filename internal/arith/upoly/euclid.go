package upoly

import (
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// halfGCDCutoff is the degree from which recursion beats the quadratic
// algorithm, whose steps are a few calls to vector kernels.
const halfGCDCutoff = 768

// A transition takes two consecutive remainders (a, b) of Euclid's algorithm to
// two later ones: (m[0][0] a + m[0][1] b, m[1][0] a + m[1][1] b).
type transition [2][2]Poly

func identity() transition { return transition{{{1}, nil}, {nil, {1}}} }

// A euclid runs Euclid's algorithm and notes the leading term of each quotient,
// which is all that a resultant needs.
type euclid struct {
	f         *field.Field
	quotients []leadingTerm
}

type leadingTerm struct {
	degree      int
	coefficient uint32
}

// classical divides until the second remainder has degree below stop, and returns
// the first. It applies each step to the rows of m, unless m is nil.
func (e *euclid) classical(a, b Poly, stop int, m *transition) Poly {
	a, b = slices.Clone(a), slices.Clone(b)
	quotient := make([]uint32, len(a))
	e.quotients = slices.Grow(e.quotients, max(len(b)-stop, 0))
	for b.Degree() >= stop {
		q := quotient[:max(len(a)-b.Degree(), 0)]
		a, b = b, divideInPlace(e.f, q, a, b)
		e.note(q)
		if m != nil {
			for j := range 2 {
				m[0][j], m[1][j] = m[1][j], subProductInPlace(e.f, m[0][j], q, m[1][j])
			}
		}
	}
	return a
}

// subProductInPlace returns a - q b in the memory of a.
func subProductInPlace(f *field.Field, a, q, b Poly) Poly {
	if len(q) == 0 || len(b) == 0 {
		return a
	}
	if missing := len(q) + len(b) - 1 - len(a); missing > 0 {
		a = append(a, make([]uint32, missing)...)
	}
	for i, c := range q {
		f.Vec.AddScaled(a[i:i+len(b)], b, f.Neg(c))
	}
	return Trim(a)
}

func (e *euclid) note(q Poly) {
	e.quotients = append(e.quotients, leadingTerm{q.Degree(), q.Lead()})
}

// step divides once, in quasi-linear time.
func (e *euclid) step(a, b Poly, m *transition) (Poly, Poly) {
	q, r := DivRem(e.f, a, b)
	e.note(q)
	if m != nil {
		for j := range 2 {
			m[0][j], m[1][j] = m[1][j], Sub(e.f, m[0][j], Mul(e.f, q, m[1][j]))
		}
	}
	return b, r
}

// half returns the transition from (a, b), where deg a > deg b, to the first
// pair whose second member has degree below deg(a)/2. The quotients on the way
// depend only on the upper halves of their operands.
func (e *euclid) half(a, b Poly) transition {
	stop := len(a) / 2
	m := identity()
	if b.Degree() < stop {
		return m
	}
	if a.Degree() < halfGCDCutoff {
		e.classical(a, b, stop, &m)
		return m
	}
	m = e.half(a.High(stop), b.High(stop))
	if a, b = e.apply(m, a, b); b.Degree() < stop {
		return m
	}
	if a, b = e.step(a, b, &m); b.Degree() < stop {
		return m
	}
	drop := 2*stop - a.Degree()
	return e.compose(e.half(a.High(drop), b.High(drop)), m)
}

// apply returns the remainders that m leads to. They are no longer than a, so
// products that wrap around at that length still give them exactly.
func (e *euclid) apply(m transition, a, b Poly) (Poly, Poly) {
	c := NewCyclic(e.f, len(a))
	pair := c.transformAll(a, b)
	return Trim(c.Dot(c.transformAll(m[0][:]...), pair)), Trim(c.Dot(c.transformAll(m[1][:]...), pair))
}

// compose returns the transition that is m followed by n.
func (e *euclid) compose(n, m transition) (product transition) {
	length := func(m transition) int { return max(len(m[0][0]), len(m[0][1]), len(m[1][0]), len(m[1][1])) }
	c := NewCyclic(e.f, length(n)+length(m)-1)
	columns := [2][]Spectrum{c.transformAll(m[0][0], m[1][0]), c.transformAll(m[0][1], m[1][1])}
	for i := range 2 {
		row := c.transformAll(n[i][:]...)
		for j := range 2 {
			product[i][j] = Trim(c.Dot(row, columns[j]))
		}
	}
	return product
}

// run returns the last nonzero remainder of a and b, and applies all steps to
// m, unless m is nil.
func (e *euclid) run(a, b Poly, m *transition) Poly {
	for len(b) > 0 && max(a.Degree(), b.Degree()) >= halfGCDCutoff {
		if a, b = e.step(a, b, m); len(b) == 0 || a.Degree() < halfGCDCutoff {
			break
		}
		h := e.half(a, b)
		a, b = e.apply(h, a, b)
		if m != nil {
			*m = e.compose(h, *m)
		}
	}
	if len(b) > 0 && len(a) < len(b) {
		a, b = e.step(a, b, m)
	}
	if m == nil || len(e.quotients) < halfGCDCutoff/2 {
		return e.classical(a, b, 0, m)
	}
	// The cofactors are long by now, so the last steps are applied at once.
	tail := identity()
	g := e.classical(a, b, 0, &tail)
	*m = e.compose(tail, *m)
	return g
}
