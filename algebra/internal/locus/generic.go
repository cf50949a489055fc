package locus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// Over a finite field a random slice is special with a chance of about the
// square of its number of points over the size of the field. The cost of F4 grows
// steeply with the degree of an extension, so several slices over a small one
// beat one over a large one.
const (
	// leastHazards stands for that square when there are few points.
	leastHazards = 16
	// The field is extended until one slice is special with at most this chance.
	greatestRisk = 1.0 / 64
	// Slices must agree until the chance that all are special is below this.
	tolerableDoubt = 0x1p-20
	genericTries   = 32
)

// A measurement is the number of isolated points on a slice, and the dimension
// of all that lies on it.
type measurement struct{ points, dimension int }

// genericCut measures a generic slice of k rows. Over Q the prime is large, and
// another survey gives a second opinion.
func (s *Pass) genericCut(ctx context.Context, k int) (measurement, error) {
	stage.Report(ctx, "measuring dimension %d", k)
	if s.Characteristic == 0 {
		return s.randomCut(ctx, k, 1)
	}
	doubts, hazards := map[measurement]float64{}, float64(leastHazards)
	for range genericTries {
		extension := s.extensionOf(hazards / greatestRisk)
		m, err := s.randomCut(ctx, k, extension)
		if errors.Is(err, modular.ErrUnlucky) {
			hazards *= 2
			continue
		} else if err != nil {
			return m, err
		}
		hazards = max(hazards, float64(m.points)*float64(m.points))
		risk := min(hazards/math.Pow(float64(s.Field.P), float64(extension)), 1)
		if doubts[m] = cmp.Or(doubts[m], 1) * risk; doubts[m] <= tolerableDoubt {
			return m, nil
		}
	}
	return measurement{}, modular.Unlucky("random slices do not agree")
}

// extensionOf returns the least degree of an extension with so many elements.
func (s *Pass) extensionOf(size float64) int {
	return int(math.Ceil(math.Log(size) / math.Log(float64(s.Field.P))))
}

// randomCut measures one random slice of k rows over an extension.
func (s *Pass) randomCut(ctx context.Context, k, extension int) (measurement, error) {
	systems, err := s.randomSlice(k, extension)
	if err != nil {
		return measurement{}, err
	}
	points, _, err := s.exploreCut(ctx, systems)
	m := measurement{points.Points(), points.Dimension}
	if small, ok := errors.AsType[*SmallFieldError](err); ok && s.Locus.Plain() {
		m, err = measurement{small.Points, small.Dimension}, nil
	}
	if err == nil && m.points%extension != 0 {
		err = modular.Unlucky("a random slice is not generic")
	}
	m.points /= extension
	return m, err
}

// randomSlice cuts the cells by k random rows over the extension of the given degree.
func (s *Pass) randomSlice(k, extension int) ([]*system.System, error) {
	if extension > 1 {
		return s.overExtension(0, k, extension)
	}
	rows := make([][]int64, k)
	for i := range rows {
		for range len(s.Variables) + 1 {
			rows[i] = append(rows[i], int64(s.Field.Random(s.Rng)))
		}
	}
	return s.Locus.Sliced(rows), nil
}

// overExtension gives the cells the generator t of an extension as one more
// variable, so that each point appears once for each conjugate of t. Then come
// some free variables, and k random affine equations over the extension.
func (s *Pass) overExtension(free, k, extension int) ([]*system.System, error) {
	var unknowns []string
	for i := range len(s.Variables) + free {
		unknowns = append(unknowns, fmt.Sprint("x", i))
	}
	names := slices.Insert(slices.Clone(unknowns), len(s.Variables), "t")
	equations := []string{inT(s.randomIrreducible(extension))}
	for range k {
		row := inT(upoly.Random(s.Field, extension, s.Rng))
		for _, x := range unknowns {
			row += fmt.Sprintf("+(%s)*%s", inT(upoly.Random(s.Field, extension, s.Rng)), x)
		}
		equations = append(equations, row)
	}
	slice, err := system.Read("slice", fmt.Appendf(nil, "%s\n%d\n%s\n", strings.Join(names, ","), s.Field.P, strings.Join(equations, ",\n")))
	if err != nil {
		return nil, err
	}
	systems := make([]*system.System, len(s.Locus))
	for i, c := range s.Locus {
		systems[i] = c.Embed(names, nil).Join(slice)
	}
	return systems, nil
}

func inT(a upoly.Poly) string {
	text := "0"
	for e, c := range a {
		text += fmt.Sprintf("+%d*t^%d", c, e)
	}
	return text
}

// randomIrreducible draws monic polynomials until one has no factor in common
// with any T^(p^i) - T, for i up to half its degree (Ben-Or).
func (s *Pass) randomIrreducible(degree int) upoly.Poly {
	t := upoly.Poly{0, 1}
	for {
		m := upoly.Poly(append(s.Field.RandomVector(s.Rng, degree), 1))
		ring, power, irreducible := upoly.NewQuotient(s.Field, m), slices.Clone(t), true
		for i := 1; i <= degree/2 && irreducible; i++ {
			power = ring.Pow(power, uint64(s.Field.P))
			irreducible = upoly.GCD(s.Field, m, upoly.Sub(s.Field, power, t)).Degree() == 0
		}
		if irreducible {
			return m
		}
	}
}

// CoverPoints stands in for Stratify when no form over a small field separates
// a finite set, as triangular sets need none. One free variable on one random
// row over an extension is a form over that. Without those two coordinates the
// resolution lists each point several times, which does no harm.
func (s *Pass) CoverPoints(ctx context.Context, count int) ([]Stratum, error) {
	hazards := leastHazards + float64(count)*float64(count)
	systems, err := s.overExtension(1, 1, max(s.extensionOf(hazards/greatestRisk), 2))
	if err != nil {
		return nil, err
	}
	points, _, err := s.exploreCut(ctx, systems)
	if errors.As(err, new(*SmallFieldError)) || err == nil && points.Dimension != 0 {
		err = modular.Unlucky("a random form over an extension does not separate the points")
	}
	if err != nil {
		return nil, err
	}
	cover := points.Whole()
	cover.Form, cover.W = nil, cover.W[:len(s.Variables)]
	points.Parts = []resolution.Part{{Resolution: cover}}
	return []Stratum{{Points: points}}, nil
}
