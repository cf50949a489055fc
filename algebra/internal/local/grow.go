package local

import (
	"context"

	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// Grow returns the local algebras of the equations at the given roots, one for
// each root of the ring's modulus. It leaves out the roots where the dimension
// exceeds the bound, as it does at any root that is not isolated.
//
// It builds the dual space degree by degree, as Mourrain does, but on the
// program. With z = x - point, a linear form L that kills 1 is given by the forms
// L_j(u) = L(z_j u). If these belong to the dual space, so does L, provided that
// they are compatible, L_j(z_k u) = L_k(z_j u), and that L kills each equation.
func Grow(ctx context.Context, equations *system.Reduced, ring *upoly.Quotient, point []upoly.Poly, bound int) ([]Piece, error) {
	var pieces []Piece
	err := Branch(ring, func(ring *upoly.Quotient) error {
		g := newGrowth(scalars{ring}, ReduceAll(ring, point))
		for done := 0; done < g.dimension(); {
			known := g.dimension()
			if err := g.integrate(ctx, equations, done, bound); err != nil || g.dimension() > bound {
				return err
			}
			done = known
		}
		pieces = append(pieces, g.piece())
		return nil
	})
	return pieces, err
}

// A growth is a quotient of the local algebra. Its basis is made of monomials in
// z, starting from 1, and the forms found so far are the dual basis.
type growth struct {
	k     scalars
	point []upoly.Poly
	// Each basis monomial but the first is a variable times an earlier one.
	basis []multiple
	// generators lists the variables that are basis monomials.
	generators []int
	// z[j][a] is the product of z_j and monomial a.
	z [][]vector
	// Each choice of a form for one L_j contributes a vector to the conditions,
	// which stays the same as the algebra grows. A dependency is a new form.
	conditions span
	members    []multiple
}

// A multiple is a variable times a basis monomial.
type multiple struct{ variable, monomial int }

func newGrowth(k scalars, point []upoly.Poly) *growth {
	g := &growth{k: k, point: point, basis: make([]multiple, 1), z: make([][]vector, len(point)), conditions: span{k: k}}
	for j := range g.z {
		g.z[j] = make([]vector, 1)
	}
	return g
}

func (g *growth) dimension() int { return len(g.basis) }

// integrate tries each form from first on as each L_j, unless the bound is passed.
func (g *growth) integrate(ctx context.Context, equations *system.Reduced, first, bound int) error {
	r := expansions{g, g.dimension()}
	values, err := system.Evaluate(ctx, equations, r, r.variables())
	if err != nil {
		return err
	}
	for a := first; a < r.dimension; a++ {
		for j := range g.z {
			if ctx.Err() != nil || g.dimension() > bound {
				return ctx.Err()
			}
			condition := g.compatibility(j, a, len(values))
			for i, value := range values {
				g.k.set(condition, i, g.k.at(r.difference(value, j), a))
			}
			coordinates, added, err := g.conditions.add(condition)
			if err != nil {
				return err
			}
			if added {
				g.members = append(g.members, multiple{j, a})
			} else {
				g.extend(multiple{j, a}, coordinates)
			}
		}
	}
	return nil
}

// compatibility returns what form a, taken as L_j, adds to L_k(z_g u) - L_g(z_k u)
// for each monomial u, variable k and generator g, after some free entries. The
// other pairs of variables follow, as the generators span the maximal ideal.
func (g *growth) compatibility(j, a, free int) vector {
	n := len(g.z)
	width := n * len(g.generators)
	condition := g.k.zeros(free + a*width)
	for u := range a {
		for i, generator := range g.generators {
			start := free + u*width + i*n
			if generator != j {
				g.k.set(condition, start+j, g.k.at(g.z[generator][u], a))
				continue
			}
			for k, z := range g.z {
				if entry := g.k.at(z[u], a); k != j && len(entry) > 0 {
					g.k.set(condition, start+k, upoly.Neg(g.k.Field(), entry))
				}
			}
		}
	}
	return condition
}

// extend adds the form that is 1 at the monomial m and takes, at the members,
// the opposites of the coordinates.
func (g *growth) extend(m multiple, coordinates vector) {
	last := g.dimension()
	set := func(m multiple, c upoly.Poly) {
		column := &g.z[m.variable][m.monomial]
		*column = append(*column, g.k.zeros(last+1-g.k.length(*column))...)
		g.k.set(*column, last, c)
	}
	set(m, upoly.Poly{1})
	for i, member := range g.members {
		if c := g.k.at(coordinates, i); len(c) > 0 {
			set(member, upoly.Neg(g.k.Field(), c))
		}
	}
	if g.basis = append(g.basis, m); m.monomial == 0 {
		g.generators = append(g.generators, m.variable)
	}
	for j := range g.z {
		g.z[j] = append(g.z[j], nil)
	}
}

func (g *growth) piece() Piece {
	p := Piece{Q: g.k.Modulus(), Point: g.point, One: make([]upoly.Poly, g.dimension())}
	p.One[0] = upoly.Poly{1}
	for j, z := range g.z {
		p.Matrices = append(p.Matrices, g.k.matrix(z, g.point[j]))
	}
	return p
}
