package zpoly

import (
	"context"
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// A recombination sorts the p-adic factors of a into its true factors, by van
// Hoeij's method. It only ever tries a class of them that is known to lie within
// one true factor, so one that divides is irreducible.
type recombination struct {
	a      Poly
	tower  *tower
	tree   *henselTree
	leaves []*henselTree
	ring   *residues    // to whose modulus they are lifted
	sieve  *field.Field // where a trial division is made first
	// a is rest times the factors found, which are made of the leaves taken.
	rest  Poly
	found []Poly
	taken map[*henselTree]bool
}

func newRecombination(a Poly, f *field.Field, factors []upoly.Poly, sieve *field.Field) *recombination {
	r := &recombination{a: a, rest: a, tower: &tower{f, map[int]*residues{}}, sieve: sieve, taken: map[*henselTree]bool{}}
	r.tree, r.leaves = newHenselTree(f, factors, f.FromBig(Lead(a)))
	r.tree.value = a
	return r
}

func (r *recombination) run(ctx context.Context) ([]Poly, error) {
	// Each leaf takes a few bits to place, and several coefficients supply them.
	const spareBits = 60
	bits := logDerivativeBound(r.a, degree(r.a)-2) + float64(spareBits+len(r.leaves)/2)
	var sack *knapsack
	for k, patience := int(bits/math.Log2(float64(r.tower.field.P)))+1, 16; ; k, patience = 2*k, 2*patience {
		if err := r.tree.lift(ctx, r.tower, k); err != nil {
			return nil, err
		}
		r.ring = r.tower.at(k)
		if sack == nil {
			if r.try(slices.Collect(slices.Chunk(r.leaves, 1))) {
				return r.found, nil
			}
			r.leaves = slices.DeleteFunc(r.leaves, func(leaf *henselTree) bool { return r.taken[leaf] })
			sack = newKnapsack(len(r.leaves))
		}
		if done, err := r.search(ctx, sack, patience); done || err != nil {
			return r.found, err
		}
	}
}

// search feeds the knapsack with what this precision tells, and reports whether that was
// enough. When patience columns have told nothing new, the classes are likely right,
// and only the precision too low to show their products.
func (r *recombination) search(ctx context.Context, sack *knapsack, patience int) (bool, error) {
	factors := make([]Poly, len(r.leaves))
	for i, leaf := range r.leaves {
		factors[i] = leaf.value
	}
	tried := 0 // the number of classes at the last try
	for values, bound := range logDerivatives(r.ring, r.a, factors) {
		informative, err := sack.add(ctx, values, r.ring.m, bound)
		if !informative {
			patience--
		}
		if err != nil || patience == 0 {
			return false, err
		}
		classes := sack.classes()
		if len(classes) > sack.basis.Rank() || len(classes) == tried {
			continue
		}
		tried = len(classes)
		sets := make([][]*henselTree, len(classes))
		for c, class := range classes {
			for _, i := range class {
				sets[c] = append(sets[c], r.leaves[i])
			}
		}
		if r.try(sets) {
			return true, nil
		}
	}
	return false, nil
}

// try takes the classes that are true factors, and reports whether none is left.
// The largest is never multiplied out: it is what the others leave.
func (r *recombination) try(classes [][]*henselTree) bool {
	classes = slices.DeleteFunc(classes, func(class []*henselTree) bool { return r.taken[class[0]] })
	slices.SortStableFunc(classes, func(a, b []*henselTree) int { return degreeOf(a) - degreeOf(b) })
	var factors []Poly
	var leaves []*henselTree
	image := Mod(r.sieve, r.rest)
	for _, class := range classes[:len(classes)-1] {
		g := r.candidate(class)
		if len(upoly.Rem(r.sieve, image, Mod(r.sieve, g))) == 0 {
			factors, leaves = append(factors, Primitive(g)), append(leaves, class...)
		}
	}
	rest, ok := Quo(r.rest, Product(factors))
	if !ok {
		return false
	}
	r.rest, r.found = rest, append(r.found, factors...)
	for _, leaf := range leaves {
		r.taken[leaf] = true
	}
	if len(factors) < len(classes)-1 {
		return false
	}
	r.found = append(r.found, rest)
	return true
}

func degreeOf(class []*henselTree) (sum int) {
	for _, leaf := range class {
		sum += degree(leaf.value)
	}
	return sum
}

// candidate returns the class's product with the leading coefficient of a, which
// makes a true factor integral.
func (r *recombination) candidate(class []*henselTree) Poly {
	factors := make([]Poly, len(class))
	for i, leaf := range class {
		factors[i] = leaf.value
	}
	g := balancedProduct(factors, r.ring.mul)
	if IsOne(Lead(g)) {
		g = Scale(g, Lead(r.a))
	}
	return r.ring.balanced(g)
}
