// Package expr holds polynomials as they were written: sums of monomials in
// the variables and in shared parts, which are again such sums.
package expr

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"slices"
)

// A Term is a rational multiple of a monomial.
type Term struct {
	Coefficient *big.Rat
	Monomial    Monomial
}

// A Sum has increasing monomials and no zero coefficient.
type Sum []Term

// Collect makes a Sum of the terms, in place, joining like ones with add.
func Collect(terms []Term, add func(a, b *big.Rat) *big.Rat) Sum {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Monomial, b.Monomial) })
	sum := terms[:0]
	for _, t := range terms {
		if n := len(sum) - 1; n >= 0 && sum[n].Monomial == t.Monomial {
			sum[n].Coefficient = add(sum[n].Coefficient, t.Coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coefficient.Sign() == 0 })
}

// Expanded reports whether s uses variables only.
func (s Sum) Expanded() bool {
	return !slices.ContainsFunc(s, func(t Term) bool {
		return t.Monomial != "" && t.Monomial.At(t.Monomial.Len()-1).Atom >= FirstPart
	})
}

// A Graph holds distinct parts, each of which uses only earlier ones. The zero
// value is empty.
type Graph struct {
	parts   []Sum
	degrees []int
	atoms   map[string]Atom
}

// Part returns the sum for which an atom from FirstPart on stands.
func (g *Graph) Part(a Atom) Sum { return g.parts[a-FirstPart] }

// Degree returns the total degree of a, as written: terms may yet cancel.
func (g *Graph) Degree(a Atom) int {
	if a < FirstPart {
		return 1
	}
	return g.degrees[a-FirstPart]
}

// SumDegree returns the total degree of s, as written.
func (g *Graph) SumDegree(s Sum) int {
	most := 0
	for _, t := range s {
		degree := 0
		for p := range t.Monomial.Powers {
			degree += p.Exponent * g.Degree(p.Atom)
		}
		most = max(most, degree)
	}
	return most
}

// Wrap returns one term equal to s, which becomes a part unless it is a short
// term already. So using the result costs little, however long s is.
func (g *Graph) Wrap(s Sum) Term {
	const shortTerm = 8 // distinct atoms
	if len(s) == 1 && s[0].Monomial.Len() <= shortTerm {
		return s[0]
	}
	return g.intern(s)
}

// intern returns zero, or the atom of a part equal to s.
func (g *Graph) intern(s Sum) Term {
	if len(s) == 0 {
		return Term{Coefficient: Zero}
	}
	var key []byte
	for _, t := range s {
		key = append(binary.AppendUvarint(AppendRat(key, t.Coefficient), uint64(t.Monomial.Len())), t.Monomial...)
	}
	atom, ok := g.atoms[string(key)]
	if !ok {
		if g.atoms == nil {
			g.atoms = map[string]Atom{}
		}
		atom = FirstPart + Atom(len(g.parts))
		g.atoms[string(key)] = atom
		g.parts, g.degrees = append(g.parts, slices.Clone(s)), append(g.degrees, g.SumDegree(s))
	}
	return Term{One, NewMonomial(Power{atom, 1})}
}

// Needed returns the parts on which the sums depend, in increasing order.
func (g *Graph) Needed(sums []Sum) []Atom {
	marked := make([]bool, len(g.parts))
	mark := func(s Sum) {
		for _, t := range s {
			for i := t.Monomial.Len() - 1; i >= 0 && t.Monomial.At(i).Atom >= FirstPart; i-- {
				marked[t.Monomial.At(i).Atom-FirstPart] = true
			}
		}
	}
	for _, s := range sums {
		mark(s)
	}
	var needed []Atom
	for i, part := range slices.Backward(g.parts) {
		if marked[i] {
			mark(part)
			needed = append(needed, FirstPart+Atom(i))
		}
	}
	slices.Reverse(needed)
	return needed
}

// Rewrite copies the sums, and the parts that they need, into a new graph. Each
// is passed through change, which gets it in the atoms of the new graph.
func (g *Graph) Rewrite(sums []Sum, change func(into *Graph, s Sum) Sum) (*Graph, []Sum) {
	into := new(Graph)
	images := make([]Term, len(g.parts))
	var powers []Power
	rewrite := func(s Sum) Sum {
		if s.Expanded() {
			return change(into, s)
		}
		terms := make([]Term, len(s))
		for i, t := range s {
			powers = powers[:0]
			for p := range t.Monomial.Powers {
				if p.Atom < FirstPart {
					powers = append(powers, p)
				} else if image := images[p.Atom-FirstPart]; image.Coefficient.Sign() == 0 {
					t.Coefficient = Zero
				} else {
					powers = append(powers, Power{image.Monomial.At(0).Atom, p.Exponent})
				}
			}
			terms[i] = Term{t.Coefficient, NewMonomial(powers...)}
		}
		return change(into, Collect(terms, Add))
	}
	for _, atom := range g.Needed(sums) {
		images[atom-FirstPart] = into.intern(rewrite(g.Part(atom)))
	}
	rewritten := make([]Sum, len(sums))
	for i, s := range sums {
		rewritten[i] = rewrite(s)
	}
	return into, rewritten
}
