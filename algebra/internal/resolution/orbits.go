package resolution

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/upoly"
)

// Gather returns disjoint parts in one form, with one part for each
// multiplicity, in increasing order; or else ErrNotSeparating.
func Gather(ctx context.Context, parts []Part, form []uint32) ([]Part, error) {
	groups := map[int][]Resolution{}
	var eliminants []Resolution // without coordinates
	for _, part := range parts {
		r, err := part.WithForm(ctx, form)
		if err != nil {
			return nil, err
		}
		groups[part.Multiplicity] = append(groups[part.Multiplicity], r)
		eliminants = append(eliminants, Resolution{Field: r.Field, Q: r.Q})
	}
	if len(parts) > 1 && !upoly.IsSquarefree(parts[0].Field, mergeAll(eliminants).Q) {
		return nil, ErrNotSeparating
	}
	var gathered []Part
	for _, multiplicity := range slices.Sorted(maps.Keys(groups)) {
		gathered = append(gathered, Part{multiplicity, mergeAll(groups[multiplicity])})
	}
	return gathered, ctx.Err()
}

// mergeAll merges by halves, so that many small sets cost quasi-linear time.
func mergeAll(sets []Resolution) Resolution {
	if len(sets) == 1 {
		return sets[0]
	}
	return mergeAll(sets[:len(sets)/2]).Merge(mergeAll(sets[len(sets)/2:]))
}

// Scatter returns the same points with one part for each orbit of the Frobenius map.
func (s Isolated) Scatter() Isolated {
	if s.orbits {
		return s
	}
	var orbits []Part
	for _, part := range s.Parts {
		orbits = part.appendOrbits(orbits, upoly.Irreducibles(part.Field, part.Q))
	}
	s.Parts, s.Scattered, s.orbits = orbits, true, true
	return s
}

func (p Part) appendOrbits(orbits []Part, factors []upoly.Factor) []Part {
	if len(factors) == 1 {
		return append(orbits, p)
	}
	first, half := factors[:len(factors)/2], upoly.Poly{1}
	for _, factor := range first {
		half = upoly.Mul(p.Field, half, factor.Poly)
	}
	orbits = Part{p.Multiplicity, p.Restrict(half)}.appendOrbits(orbits, first)
	return Part{p.Multiplicity, p.Without(half)}.appendOrbits(orbits, factors[len(first):])
}

// CanonicalForm is that of Resolution, for all the points, of which there must
// be some. It does not depend on whether they are scattered.
func (s Isolated) CanonicalForm(ctx context.Context) ([]int64, error) {
	if !s.Scattered {
		return s.Whole().CanonicalForm(ctx)
	}
	s = s.Scatter()
	f, n := s.Parts[0].Field, len(s.Parts[0].W)
	// A separating form takes the points of degree d to distinct elements of GF(p^d).
	counts, algebras := map[int]int{}, make([]*Algebra, len(s.Parts))
	for _, orbit := range s.Parts {
		d := orbit.Degree()
		if counts[d] += d; float64(counts[d]) > math.Pow(float64(f.P), float64(d)) {
			return nil, ErrNoForm
		}
	}
	for i, orbit := range s.Parts {
		algebras[i], _ = NewAlgebra(orbit.Resolution)
	}
	search := formSearch{field: f, variables: n, points: s.Points()}
	search.values = func(ctx context.Context, form []uint32) (int, error) { return valueCountOfOrbits(ctx, algebras, form) }
	return search.run(ctx)
}

// valueCountOfOrbits is valueCount for a union of orbits, down to the values
// that are lost because p divides their number of points.
func valueCountOfOrbits(ctx context.Context, orbits []*Algebra, form []uint32) (count int, err error) {
	type value struct{ degree, points int }
	values := map[string]value{}
	for _, a := range orbits {
		q, err := a.eliminantOf(ctx, form)
		if err != nil {
			return 0, err
		}
		if d, key := q.Degree(), fmt.Sprint(q); d > 0 {
			values[key] = value{d, values[key].points + a.Degree()/d}
		}
	}
	for _, v := range values {
		if v.points%int(orbits[0].Field.P) != 0 {
			count += v.degree
		}
	}
	return count, nil
}

// Layers lists points that have no canonical form in a few parts that each have
// one. The result depends on the points alone, and is sorted by multiplicity.
//
// Every orbit takes its own canonical form. Among the orbits of one multiplicity
// and form, part j gets the j-th of those that have the same Q. An orbit may
// have no form at all; it then stays alone, with a nil Form.
func (s Isolated) Layers(ctx context.Context) (Isolated, error) {
	orbits := slices.Clone(s.Scatter().Parts)
	for i, orbit := range orbits {
		form, err := orbit.CanonicalForm(ctx)
		if orbits[i].Form = nil; err == nil {
			orbits[i].Resolution, err = orbit.WithForm(ctx, Residues(orbit.Field, form))
		}
		if err != nil && !errors.Is(err, ErrNoForm) {
			return s, err
		}
	}
	byGroup := func(a, b Part) int {
		return cmp.Or(cmp.Compare(a.Multiplicity, b.Multiplicity), cmp.Compare(len(b.Form), len(a.Form)), slices.Compare(a.Form, b.Form))
	}
	slices.SortFunc(orbits, func(a, b Part) int {
		return cmp.Or(byGroup(a, b), upoly.Compare(a.Q, b.Q), slices.CompareFunc(a.W, b.W, upoly.Compare))
	})
	var (
		parts  []Part
		layers [][]Resolution
		depth  int
	)
	for i, orbit := range orbits {
		if depth++; i == 0 || !slices.Equal(orbit.Q, orbits[i-1].Q) || len(layers) == 0 {
			depth = 0
		}
		if depth == len(layers) {
			layers = append(layers, nil)
		}
		layers[depth] = append(layers[depth], orbit.Resolution)
		if i+1 == len(orbits) || orbit.Form == nil || byGroup(orbit, orbits[i+1]) != 0 {
			for _, layer := range layers {
				parts = append(parts, Part{orbit.Multiplicity, mergeAll(layer)})
			}
			layers = nil
		}
	}
	return Isolated{Dimension: s.Dimension, Parts: parts, Scattered: true}, nil
}
