package local

import (
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// An expansion writes a polynomial as u(point) + the sum of z_j u_j. It holds
// u(point), then the image of each difference u_j in the algebra of a growth.
type expansion struct {
	entries vector
	// multiples holds the products of u and each basis monomial, once needed.
	multiples []vector
}

// expansions runs programs on expansions, for a growth of the given dimension.
type expansions struct {
	g         *growth
	dimension int
}

func (r expansions) zero() *expansion {
	return &expansion{entries: r.g.k.zeros(1 + len(r.g.z)*r.dimension)}
}

func (r expansions) difference(u *expansion, j int) vector {
	degree := r.g.k.Degree()
	return u.entries[(1+j*r.dimension)*degree:][:r.dimension*degree]
}

func (r expansions) variables() []*expansion {
	x := make([]*expansion, len(r.g.z))
	for j := range x {
		x[j] = r.zero()
		r.g.k.set(x[j].entries, 0, r.g.point[j])
		r.g.k.set(r.difference(x[j], j), 0, upoly.Poly{1})
	}
	return x
}

// Sum uses that u v = u(point) v + the sum of z_j u_j v. The right factors of
// the program recur most, so theirs are the multiples that are kept.
func (r expansions) Sum(s system.Sum[*expansion]) *expansion {
	k, sum := r.g.k, r.zero()
	f := k.Field()
	sum.entries[0] = s.Constant
	for _, m := range s.Linear {
		f.Vec.AddScaled(sum.entries, m.Value.entries, m.Coefficient)
	}
	left := r.zero()
	for _, m := range s.Products {
		f.Vec.Scale(left.entries, m.Left.entries, m.Coefficient)
		k.addScaled(sum.entries, m.Right.entries, k.at(left.entries, 0))
		for j := range r.g.z {
			k.addImage(r.difference(sum, j), r.multiplesOf(m.Right), r.difference(left, j))
		}
	}
	return sum
}

func (r expansions) multiplesOf(u *expansion) []vector {
	if u.multiples != nil {
		return u.multiples
	}
	g, k := r.g, r.g.k
	value := k.zeros(r.dimension)
	k.set(value, 0, k.at(u.entries, 0))
	for j, z := range g.z {
		k.addImage(value, z, r.difference(u, j))
	}
	u.multiples = append(u.multiples, value)
	for _, m := range g.basis[1:] {
		product := k.zeros(r.dimension)
		k.addImage(product, g.z[m.variable], u.multiples[m.monomial])
		u.multiples = append(u.multiples, product)
	}
	return u.multiples
}
