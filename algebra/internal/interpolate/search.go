package interpolate

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
)

// Bounds holds upper bounds on the degrees of some polynomials.
type Bounds struct {
	// Degrees has one for each variable.
	Degrees []int
	Total   int
}

// A Search is Zippel's method as plain data, so that it can be put aside while the
// values on its Design are found.
//
// All variables start fixed at an anchor. The first round goes along each axis, to
// learn which exponents occur. Then the variables are freed in turn: the known
// monomials are fitted on slices where the next variable is its anchor times 1, g,
// g^2, .., one slice for each of its exponents. So those with many go first, while the
// monomials are few. The slice for 1 is known already. That for g comes alone, as it
// is enough when the other exponents determine the new one, as they do in the last
// variables of a homogeneous polynomial.
type Search struct {
	// Design holds the points whose values are wanted next. It is nil at the end.
	Design Design
	// Polys has the first Free variables in their order, and the others at the anchor.
	// At the end they are the result, with their terms in no particular order.
	Polys []mpoly.Poly
	Free  int
	// Forecast estimates the terms of the result, ever better as variables are freed.
	Forecast float64

	Total     int
	Anchor    []uint32
	Generator uint32
	// Exponents lists those of each variable in any of the polynomials.
	Exponents [][]uint32
	// Runs fits the monomials of Polys on one slice.
	Runs Design
	// Second holds their coefficients on the slice for g, if that was not enough.
	Second [][]uint32
}

// NewSearch begins a search for polynomials within the bounds.
func NewSearch(f *field.Field, b Bounds, rng *rand.Rand) (*Search, error) {
	m, highest := len(b.Degrees), slices.Max(append([]int{0}, b.Degrees...))
	switch {
	case highest > MaxDegree:
		return nil, &TooLargeError{Degree: highest}
	case int64(b.Total) > int64(f.P/4):
		return nil, ErrSmallField
	}
	s := &Search{Total: b.Total, Anchor: units(f, m, rng), Generator: generator(f, highest+1, rng)}
	for v, degree := range b.Degrees {
		run := Run{s.Anchor, ones(m), degree + 1}
		run.Ratio[v] = s.Generator
		s.Design = append(s.Design, run)
	}
	if m == 0 {
		s.Design = Design{single(nil)}
	}
	return s, nil
}

// Absorb takes the values on the design, and lays out the next. After an error the
// search is spoilt: modular.ErrUnlucky asks for a new one.
func (s *Search) Absorb(ctx context.Context, f *field.Field, values matrix.Dense, rng *rand.Rand) error {
	before := lengths(s.Polys)
	if s.Polys == nil {
		s.readAxes(f, values)
	} else if freed, err := s.readSlices(ctx, f, values); err != nil {
		return err
	} else if !freed {
		return s.layOut(f, rng)
	}
	if s.Free == len(s.Anchor) {
		s.Design, s.Runs = nil, nil
		return checkTerms(s.Polys)
	}
	if err := s.forecast(before); err != nil {
		return err
	}
	var err error
	if s.Runs, err = separate(f, s.Polys, s.Anchor, s.order()[:s.Free], rng); err != nil {
		return err
	}
	return s.layOut(f, rng)
}

// order lists the variables as they are freed.
func (s *Search) order() []int {
	order := indices(len(s.Anchor))
	slices.SortStableFunc(order, func(v, w int) int { return len(s.Exponents[w]) - len(s.Exponents[v]) })
	return order
}

// wanted returns the range of the powers of g whose slices the round has.
func (s *Search) wanted() (from, to int) {
	count := max(len(s.Exponents[s.order()[s.Free]]), 1)
	if s.Second != nil {
		return 2, count
	}
	return 1, min(count, 2)
}

// layOut sets the design to the wanted slices, and a point to check.
func (s *Search) layOut(f *field.Field, rng *rand.Rand) error {
	from, to := s.wanted()
	if size := float64(to-from) * float64(s.Runs.Len()) * float64(len(s.Polys)); size > maxValues {
		return &TooLargeError{Terms: size}
	}
	order := s.order()
	s.Design = nil
	for _, power := range geometric(f, s.Generator, to)[from:] {
		for _, run := range s.Runs {
			run.Start = slices.Clone(run.Start)
			run.Start[order[s.Free]] = f.Mul(run.Start[order[s.Free]], power)
			s.Design = append(s.Design, run)
		}
	}
	s.Design = append(s.Design, single(redraw(f, s.Anchor, order[:s.Free+1], rng)))
	return nil
}

// readAxes finds the exponents of each variable, and frees the first.
func (s *Search) readAxes(f *field.Field, values matrix.Dense) {
	m := len(s.Anchor)
	s.Polys, s.Exponents, s.Free = make([]mpoly.Poly, values.Cols), make([][]uint32, m), min(m, 1)
	axes := make([][][]uint32, len(s.Design)) // the terms of each polynomial on each, at the anchor
	for v, run := range s.Design {
		axes[v], values = rowsOf(values.Slice(0, run.Count).Transpose()), values.Slice(run.Count, values.Rows)
		upoly.NewPoints(f, geometric(f, s.Generator, run.Count)).Weights(axes[v]...)
		for e := 0; e < run.Count && m > 0; e++ {
			if slices.ContainsFunc(axes[v], func(terms []uint32) bool { return terms[e] != 0 }) {
				s.Exponents[v] = append(s.Exponents[v], uint32(e))
			}
		}
	}
	first := append(s.order(), 0)[0]
	for j, terms := range axes[first] {
		monomial := make(mpoly.Monomial, m)
		for e, c := range terms {
			if e > 0 && c != 0 {
				monomial[first], c = uint32(e), f.Mul(c, f.Inv(f.Pow(s.Anchor[first], uint64(e))))
			}
			if c != 0 {
				s.Polys[j].Append(c, monomial)
			}
		}
	}
}

func rowsOf(a matrix.Dense) [][]uint32 {
	rows := make([][]uint32, a.Rows)
	for i := range rows {
		rows[i] = a.Row(i)
	}
	return rows
}

// readSlices frees the next variable, unless it needs the remaining slices.
func (s *Search) readSlices(ctx context.Context, f *field.Field, values matrix.Dense) (freed bool, err error) {
	from, to := s.wanted()
	table := make([][][]uint32, len(s.Polys)) // the coefficients of each polynomial on each slice
	err = parallel.For(ctx, len(table), func(_, j int) {
		if table[j] = [][]uint32{s.Polys[j].Coefficients}; s.Second != nil {
			table[j] = append(table[j], s.Second[j])
		}
		if to > from {
			table[j] = append(table[j], coefficients(f, s.Polys[j], s.Runs, values.Columns(j, j+1), to-from)...)
		}
	})
	if err != nil {
		return false, err
	}
	x, polys := s.nextVariable(f), make([]mpoly.Poly, len(table))
	if to >= len(x.exponents) {
		err = parallel.For(ctx, len(table), func(_, j int) { polys[j] = x.expand(s.Polys[j], table[j]) })
	}
	for j := 0; j < len(table) && to < len(x.exponents); j++ {
		var ok bool
		if polys[j], ok = x.attach(s.Polys[j], table[j][1]); !ok {
			for _, known := range table {
				s.Second = append(s.Second, known[1])
			}
			return false, nil
		}
	}
	if err != nil {
		return false, err
	}
	s.Polys, s.Free, s.Second = polys, s.Free+1, nil
	return true, s.Design.endsWell(f, polys, values)
}

// A variable is the one that is being freed.
type variable struct {
	f         *field.Field
	index     int
	exponents []uint32
	// For each exponent e, nodes has g^e, and scales 1/anchor^e.
	nodes, scales []uint32
	points        *upoly.Points
}

func (s *Search) nextVariable(f *field.Field) *variable {
	v := s.order()[s.Free]
	x, inverse := &variable{f: f, index: v, exponents: s.Exponents[v]}, f.Inv(s.Anchor[v])
	for _, e := range x.exponents {
		x.nodes, x.scales = append(x.nodes, f.Pow(s.Generator, uint64(e))), append(x.scales, f.Pow(inverse, uint64(e)))
	}
	x.points = upoly.NewPoints(f, x.nodes)
	return x
}

// add appends to a the monomial times exponent k of x, whose value at the anchor has the coefficient c.
func (x *variable) add(a *mpoly.Poly, c uint32, monomial mpoly.Monomial, k int) {
	a.Append(x.f.Mul(c, x.scales[k]), monomial)
	a.Monomial(a.Len() - 1)[x.index] = x.exponents[k]
}

// expand returns the polynomial that has the given coefficients, for the monomials of a, on each slice.
func (x *variable) expand(a mpoly.Poly, onSlices [][]uint32) (b mpoly.Poly) {
	sums := make([]uint32, len(onSlices))
	for i := range a.Len() {
		for k, c := range onSlices {
			sums[k] = c[i]
		}
		x.points.Weights(sums)
		for k, c := range sums {
			if c != 0 {
				x.add(&b, c, a.Monomial(i), k)
			}
		}
	}
	return b
}

// attach is expand from the second slice alone, if each monomial takes a single power of x.
func (x *variable) attach(a mpoly.Poly, second []uint32) (b mpoly.Poly, ok bool) {
	for i, c := range a.Coefficients {
		k := slices.IndexFunc(x.nodes, func(node uint32) bool { return x.f.Mul(c, node) == second[i] })
		if k < 0 {
			return b, false
		}
		x.add(&b, c, a.Monomial(i), k)
	}
	return b, true
}
