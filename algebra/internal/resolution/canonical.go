package resolution

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// ErrNoForm tells that no separating form was found. Only a small field lacks one.
var ErrNoForm = errors.New("no linear form separates the points")

const (
	// genericWeight stands for a random coefficient. It is fixed so that the
	// outcome depends on the points alone.
	genericWeight = 362_436_069
	// greatestWeight ends the greedy search, which a small field can defeat.
	greatestWeight = 1 << 24
	// denseTries is the length of the last resort. A field with no more forms
	// than this has all of them tried.
	denseTries = 512
)

// CanonicalForm returns the first form that separates the points of r, in a
// sequence that depends on those points alone:
//
//  1. each variable, from the last to the first;
//  2. sums that start from the last variable and take in the others in the same
//     order, each with the first weight left on the ladder 1, -1, 2, -2, 3, -4,
//     5, -7, 9, .. that tells as many points apart as a generic weight does. A
//     variable that tells no more apart is left out;
//  3. dense forms, which only small fields need.
//
// The height of a resolution grows with the weights and with the number of
// variables in its form. The ladder is never climbed twice and its rungs grow
// by a third, so the failures are logarithmic in the largest weight.
func (r Resolution) CanonicalForm(ctx context.Context) ([]int64, error) {
	n := len(r.W)
	if last := Variable(n, n-1); r.Degree() <= 1 || slices.Equal(r.Form, Residues(r.Field, last)) {
		return last, nil
	}
	a, _ := NewAlgebra(r)
	s := formSearch{field: r.Field, variables: n, points: r.Degree(), values: a.valueCount}
	return s.run(ctx)
}

func (s *formSearch) run(ctx context.Context) ([]int64, error) {
	n := s.variables
	counts := make([]int, n)
	for i := n - 1; i >= 0 && !s.over(); i-- {
		counts[i] = s.try(ctx, Variable(n, i))
	}
	s.greedy(ctx, counts[n-1])
	s.dense(ctx)
	if !s.over() {
		return nil, ErrNoForm
	}
	return s.found, s.err
}

// Variable returns the form that is variable i of n.
func Variable(n, i int) []int64 {
	form := make([]int64, n)
	form[i] = 1
	return form
}

// Residues reduces a row of integers.
func Residues(f *field.Field, row []int64) []uint32 {
	residues := make([]uint32, len(row))
	for i, c := range row {
		residues[i] = f.FromInt(c)
	}
	return residues
}

type formSearch struct {
	field             *field.Field
	variables, points int
	values            func(ctx context.Context, form []uint32) (int, error)

	found []int64
	err   error
}

func (s *formSearch) over() bool { return s.found != nil || s.err != nil }

func (s *formSearch) count(ctx context.Context, form []int64) (count int) {
	if !s.over() {
		count, s.err = s.values(ctx, Residues(s.field, form))
	}
	return count
}

// try is count for a form of the sequence: one that separates ends the search.
func (s *formSearch) try(ctx context.Context, form []int64) int {
	count := s.count(ctx, form)
	if count == s.points {
		s.found = slices.Clone(form)
	}
	return count
}

// greedy starts from the last variable, which has count values.
func (s *formSearch) greedy(ctx context.Context, count int) {
	n := s.variables
	form, weight := Variable(n, n-1), int64(1)
	for i := n - 2; i >= 0 && !s.over(); i-- {
		goal := s.points // the first variable must tell all the rest apart
		if i > 0 {
			form[i] = genericWeight
			goal = s.count(ctx, form)
		}
		form[i] = 0
		for count < goal && !s.over() {
			if max(weight, -weight) > min(greatestWeight, int64(s.field.P)) {
				return
			}
			form[i], weight = weight, nextWeight(weight)
			count = s.try(ctx, form)
		}
	}
}

// nextWeight climbs the ladder.
func nextWeight(weight int64) int64 {
	switch {
	case weight == 1 || weight == 2:
		return -weight
	case weight > 0:
		return -(weight + (weight+1)/3)
	default:
		return -weight + max(1, (1-weight)/3)
	}
}

func (s *formSearch) dense(ctx context.Context) {
	p, form := int64(s.field.P), make([]int64, s.variables)
	total := int64(1)
	for range form {
		total = min(total*p, denseTries+1)
	}
	stream := rand.NewPCG(genericWeight, 0)
	for t := int64(1); t < total && !s.over(); t++ {
		for i, digits := 0, t; i < len(form); i, digits = i+1, digits/p {
			if form[i] = digits % p; total > denseTries {
				form[i] = int64(stream.Uint64() % greatestWeight)
			}
		}
		s.try(ctx, form)
	}
}
