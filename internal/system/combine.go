package system

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// ErrCharacteristic marks two systems over different fields.
var ErrCharacteristic = errors.New("the systems have different characteristics")

// Align returns both systems in the same variables: those of a, then the new ones of b.
func Align(a, b *System) (*System, *System, error) {
	if a.Characteristic != b.Characteristic {
		return nil, nil, fmt.Errorf("%w, %d and %d", ErrCharacteristic, a.Characteristic, b.Characteristic)
	}
	variables, known := slices.Clone(a.Variables), map[string]int{}
	for i, name := range variables {
		known[syntax.NameKey(name)] = i
	}
	places := make([]int, len(b.Variables))
	for i, name := range b.Variables {
		var ok bool
		if places[i], ok = known[syntax.NameKey(name)]; !ok {
			places[i], variables = len(variables), append(variables, name)
		}
	}
	return a.Embed(variables, nil), b.Embed(variables, places), nil
}

// Embed returns s in other variables, where its variable i is variables[places[i]].
// With nil places its variables are the first ones.
func (s *System) Embed(variables []string, places []int) *System {
	move := func(p *Program) *Program {
		b := newBuilder(len(variables))
		return b.finish(b.include(p, places))
	}
	t := *s
	t.Variables, t.Equations, t.Inequations = variables, move(s.Equations), move(s.Inequations)
	if len(s.Strict) > 0 {
		t.Conditions = move(s.Conditions)
	}
	return &t
}

// Join returns the system with the equations and inequations of s, then those
// of t, which has the same variables. It has no conditions.
func (s *System) Join(t *System) *System {
	return &System{
		Variables: s.Variables, Characteristic: s.Characteristic,
		Warnings:  slices.Concat(s.Warnings, t.Warnings),
		Equations: s.Equations.Join(t.Equations), Degrees: slices.Concat(s.Degrees, t.Degrees),
		Inequations: s.Inequations.Join(t.Inequations), InequationDegrees: slices.Concat(s.InequationDegrees, t.InequationDegrees),
		Sampled: s.Sampled || t.Sampled,
	}
}

// Join returns the program with the outputs of p, then those of q, which has the same variables.
func (p *Program) Join(q *Program) *Program {
	b := newBuilder(p.Variables)
	return b.finish(append(b.include(p, nil), b.include(q, nil)...))
}

// Products is like Join, but its equations are all products of one of s and
// one of t. Without inequations, its solutions are the union of theirs.
func (s *System) Products(t *System) *System {
	b := newBuilder(len(s.Variables))
	lefts, rights := b.include(s.Equations, nil), b.include(t.Equations, nil)
	u := s.Join(t)
	u.Degrees = nil
	var outputs []int32
	for i, left := range lefts {
		for j, right := range rights {
			outputs, u.Degrees = append(outputs, b.product(left, right)), append(u.Degrees, s.Degrees[i]+t.Degrees[j])
		}
	}
	u.Equations = b.finish(outputs)
	return u
}

// WithLinear returns s with an equation c1*x1 + .. + cn*xn + c0 for each row
// [c1, .., cn, c0] that is not zero in its field.
func (s *System) WithLinear(rows [][]int64) *System {
	n := len(s.Variables)
	b := newBuilder(n)
	t := *s
	t.Degrees = slices.Clone(s.Degrees)
	outputs := b.include(s.Equations, nil)
	for _, row := range rows {
		var sum []summand
		for i, c := range row {
			if c != 0 && (s.Characteristic == 0 || c%int64(s.Characteristic) != 0) {
				sum = append(sum, summand{expr.Integer(big.NewInt(c)), int32((i + 1) % (n + 1)), 0})
			}
		}
		if len(sum) > 0 {
			t.Degrees = append(t.Degrees, min(int(sum[0].left), 1))
			outputs = append(outputs, b.step(sum...))
		}
	}
	t.Equations = b.finish(outputs)
	return &t
}
