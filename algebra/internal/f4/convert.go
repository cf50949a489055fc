package f4

import (
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
)

// A task is one run of the algorithm.
type task struct {
	ring  mpoly.Ring
	polys []mpoly.Poly
	// given says that the polynomials are a monic Groebner basis already.
	given bool
	// homogeneous says so of the polynomials; every order then follows the degree.
	homogeneous bool
	// like, if not nil, generates an ideal with the same Hilbert numerator.
	like []mpoly.Monomial
}

// rings returns the rings of the runs that lead to a basis in the given one.
//
// In an order that ignores the degree, reductions can raise it without bound.
// So the indirect way makes the Grevlex basis homogeneous with a last variable,
// which keeps its Hilbert numerator; the second run goes degree by degree,
// knowing every rank; and the third sets that variable to 1 and reduces the tails.
func rings(ring mpoly.Ring, direct bool) []mpoly.Ring {
	if direct {
		return []mpoly.Ring{ring}
	}
	graded, homogeneous := ring, ring
	graded.Order = mpoly.Grevlex
	homogeneous.Variables++
	homogeneous.Order = min(ring.Order, mpoly.Eliminate(ring.Variables))
	return []mpoly.Ring{graded, homogeneous, ring}
}

// convert takes the polynomials through the runs that rings describes.
func convert(ring mpoly.Ring, polys []mpoly.Poly, direct bool, run func(task) (*Ideal, error)) (*Ideal, error) {
	path := rings(ring, direct)
	ideal, err := run(task{ring: path[0], polys: polys})
	if err != nil || len(path) == 1 {
		return ideal, err
	}
	homogenize := func(m mpoly.Monomial, degree int) mpoly.Monomial {
		return append(slices.Clip(m), uint32(degree-m.Degree()))
	}
	ideal, err = run(task{ring: path[1], polys: ideal.rewrite(homogenize), homogeneous: true, like: ideal.Leads})
	if err != nil {
		return nil, err
	}
	dehomogenize := func(m mpoly.Monomial, _ int) mpoly.Monomial { return m[:ring.Variables] }
	return run(task{ring: ring, polys: ideal.rewrite(dehomogenize), given: true})
}

// rewrite returns the basis with each monomial changed, given the degree of its
// lead. Zero terms stay, so that the supports are the same for every prime.
func (g *Ideal) rewrite(change func(m mpoly.Monomial, degree int) mpoly.Monomial) []mpoly.Poly {
	polys := make([]mpoly.Poly, len(g.Leads))
	for i, lead := range g.Leads {
		tail, degree := g.Tails.Rows[i], lead.Degree()
		polys[i].Append(1, change(lead, degree))
		for j, c := range tail.Coefficients {
			polys[i].Append(c, change(g.Tails.Monomials[tail.Terms[j]], degree))
		}
	}
	return polys
}
