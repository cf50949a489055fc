package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/upoly"
)

// compareMonomials is the graded reverse lexicographic order.
func compareMonomials(a, b []int) int {
	degree, last := 0, 0
	for j := range a {
		if degree += a[j] - b[j]; a[j] != b[j] {
			last = b[j] - a[j]
		}
	}
	return cmp.Or(degree, last)
}

// A step leads from a basis monomial to a multiple of it.
type step struct {
	multiple
	exponents []int
}

// canonical visits the monomials in increasing order and keeps those that are
// independent of the earlier ones, as FGLM does. It shares no memory with p.
func (k scalars) canonical(ctx context.Context, p Piece) (Algebra, error) {
	n, dimension := len(p.Point), len(p.One)
	a := Algebra{Piece: Piece{Q: k.Modulus(), Point: ReduceAll(k.Quotient, p.Point), One: make([]upoly.Poly, dimension)}}
	given, z := make([][]vector, n), make([][]vector, n)
	for j := range n {
		given[j], z[j] = k.columns(p.Matrices[j], a.Point[j]), make([]vector, dimension)
	}
	var images []vector // of the basis monomials
	independent := span{k: k}
	// visit returns the coordinates of a monomial, which may join the basis.
	visit := func(exponents []int, image vector) (vector, error) {
		coordinates, added, err := independent.add(slices.Clone(image))
		if added {
			a.Basis, images = append(a.Basis, exponents), append(images, image)
			coordinates = k.zeros(len(images))
			k.set(coordinates, len(images)-1, upoly.Poly{1})
		} else if err == nil {
			a.addRelation(k, exponents, coordinates)
		}
		return coordinates, cmp.Or(err, ctx.Err())
	}
	if _, err := visit(make([]int, n), k.pack(p.One)); err != nil {
		return a, err
	}
	for first := 0; first < len(a.Basis); {
		steps := multiplesOf(a.Basis, first)
		first = len(a.Basis)
		var coordinates vector
		for i, s := range steps {
			if i == 0 || !slices.Equal(s.exponents, steps[i-1].exponents) {
				image := k.zeros(dimension)
				k.addImage(image, given[s.variable], images[s.monomial])
				var err error
				if coordinates, err = visit(s.exponents, image); err != nil {
					return a, err
				}
			}
			z[s.variable][s.monomial] = coordinates
		}
	}
	return a, a.finish(ctx, k, z)
}

// multiplesOf returns the steps from the monomials basis[first:], in order.
func multiplesOf(basis [][]int, first int) []step {
	var steps []step
	for i := first; i < len(basis); i++ {
		for j := range basis[i] {
			exponents := slices.Clone(basis[i])
			exponents[j]++
			steps = append(steps, step{multiple{j, i}, exponents})
		}
	}
	slices.SortFunc(steps, func(a, b step) int { return compareMonomials(a.exponents, b.exponents) })
	return steps
}

// addRelation records a dependent monomial, unless a known one divides it.
func (a *Algebra) addRelation(k scalars, lead []int, coordinates vector) {
	divides := func(r Relation) bool {
		for j, e := range r.Lead {
			if e > lead[j] {
				return false
			}
		}
		return true
	}
	if !slices.ContainsFunc(a.Ideal, divides) {
		tail := k.scaled(coordinates, upoly.Poly{k.Field().Neg(1)})
		a.Ideal = append(a.Ideal, Relation{lead, k.unpack(tail, len(a.One))})
	}
}

// finish fills in what follows from the columns z of the multiplications.
func (a *Algebra) finish(ctx context.Context, k scalars, z [][]vector) (err error) {
	if len(a.Basis) != len(a.One) || len(a.One) == 0 {
		return errNotLocal
	}
	a.One[0] = upoly.Poly{1}
	for j := range z {
		a.Matrices = append(a.Matrices, k.matrix(z[j], a.Point[j]))
	}
	a.Hilbert, err = k.hilbert(ctx, z, len(a.Basis))
	return err
}

// hilbert returns the Hilbert function, for a basis that starts with 1.
//
// The power m^i is spanned by m^(i+1) and by the monomials of degree i. So it
// suffices to know a basis of the span of the monomials of each degree, and to
// add these up from the highest degree down.
func (k scalars) hilbert(ctx context.Context, z [][]vector, dimension int) ([]int, error) {
	one := k.zeros(dimension)
	one[0] = 1
	var levels [][]vector
	for level := []vector{one}; len(level) > 0; {
		if levels = append(levels, level); len(levels) > dimension {
			return nil, errNotLocal
		}
		next := span{k: k}
		for _, v := range level {
			for _, columns := range z {
				image := k.zeros(dimension)
				k.addImage(image, columns, v)
				if _, _, err := next.add(image); err != nil || ctx.Err() != nil {
					return nil, cmp.Or(err, ctx.Err())
				}
			}
		}
		level = next.rows
	}
	function, power := make([]int, len(levels)), span{k: k}
	for i, level := range slices.Backward(levels) {
		for _, v := range level {
			_, added, err := power.add(v)
			if err != nil {
				return nil, err
			}
			if added {
				function[i]++
			}
		}
	}
	return function, nil
}
