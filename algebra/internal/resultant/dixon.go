package resultant

import (
	"context"
	"errors"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
)

// Dixon's polynomial of f_0..f_n is the determinant whose row i holds each f_j with
// its first i variables x replaced by new ones y, divided by the product of x_i - y_i.
// Its coefficients form a matrix, with a row for each monomial in y and a column for
// each in x (Mora 41.11). At a common zero x it vanishes for all y, so the monomials
// at x are in the kernel.

// ErrDixonSize means that Dixon's matrix could not be held.
var ErrDixonSize = errors.New("the matrix of Dixon's method is too large")

const (
	// maxDixonProducts bounds the products of terms in expanding the determinant.
	maxDixonProducts = 1 << 24
	// dixonPoints is the number of points that are expanded side by side.
	dixonPoints = 128
)

// A bimonomial holds the exponents of x in its low half and those of y in its high
// half, in a mixed radix in which sums do not carry.
type bimonomial uint64

// A dixon is Dixon's determinant as a program. Its first values are the coefficients
// of the forms, then their opposites. Each later one is a sum of products.
type dixon struct {
	steps [][][2]int32
	// entries gives the value that is the coefficient of each monomial.
	entries map[bimonomial]int32
	inputs  int
	work    float64
}

// A dixonTerm is a monomial times a value of the program.
type dixonTerm struct {
	monomial bimonomial
	value    int32
}

// dixon expands the determinant by minors, on ever more rows. Subtracting from each
// row the one before it makes the division exact term by term.
func (s *Forms) dixon(ctx context.Context) (*dixon, error) {
	rows, inputs, err := s.dixonRows()
	if err != nil {
		return nil, err
	}
	d, products := &dixon{inputs: inputs}, 0
	minors := map[uint][]dixonTerm{} // by their sets of columns
	for j, entry := range rows[0] {
		minors[1<<j] = entry
	}
	for _, row := range rows[1:] {
		larger := map[uint]map[bimonomial][][2]int32{}
		for _, columns := range slices.Sorted(maps.Keys(minors)) {
			for j, entry := range row {
				if columns>>j&1 == 1 || len(entry) == 0 {
					continue
				}
				if products += len(entry) * len(minors[columns]); products > maxDixonProducts {
					return nil, ErrDixonSize
				}
				opposite := int32(inputs * (bits.OnesCount(columns>>j) % 2))
				larger[columns|1<<j] = addProducts(larger[columns|1<<j], minors[columns], entry, opposite)
			}
		}
		if minors = d.emit(larger); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	d.entries, d.work = map[bimonomial]int32{}, float64(4*products+20*len(d.steps))
	for _, t := range minors[1<<len(rows)-1] {
		d.entries[t.monomial] = t.value
	}
	return d, nil
}

// addProducts adds to the sums the products of the terms of a and b, with the values of b moved by an offset.
func addProducts(sums map[bimonomial][][2]int32, a, b []dixonTerm, offset int32) map[bimonomial][][2]int32 {
	if sums == nil {
		sums = map[bimonomial][][2]int32{}
	}
	for _, s := range a {
		for _, t := range b {
			sums[s.monomial+t.monomial] = append(sums[s.monomial+t.monomial], [2]int32{s.value, t.value + offset})
		}
	}
	return sums
}

// emit makes a step of each coefficient of each minor.
func (d *dixon) emit(sums map[uint]map[bimonomial][][2]int32) map[uint][]dixonTerm {
	minors := make(map[uint][]dixonTerm, len(sums))
	for columns, minor := range sums {
		for monomial, products := range minor {
			minors[columns] = append(minors[columns], dixonTerm{monomial, int32(2*d.inputs + len(d.steps))})
			d.steps = append(d.steps, products)
		}
	}
	return minors
}

// dixonRows returns the entries of the determinant, and the number of coefficients.
func (s *Forms) dixonRows() (rows [][][]dixonTerm, inputs int, err error) {
	n := len(s.forms) - 1
	place := []bimonomial{1}
	for v := range n {
		radix := bimonomial(1)
		for _, g := range s.forms {
			highest := uint32(0)
			for _, t := range g.terms {
				highest = max(highest, g.monomials[t.monomial][v])
			}
			radix += bimonomial(highest)
		}
		if place = append(place, place[v]*radix); place[v+1] >= 1<<32 || n >= 32 {
			return nil, 0, ErrDixonSize
		}
	}
	rows = make([][][]dixonTerm, n+1)
	for _, g := range s.forms {
		entries := make([][]dixonTerm, n+1)
		for k, exponents := range g.monomials {
			if k == 0 && !slices.ContainsFunc(g.terms, func(t term) bool { return t.monomial == 0 }) {
				continue
			}
			t := dixonTerm{value: int32(inputs + k)}
			for v := range n {
				t.monomial += bimonomial(exponents[v]) * place[v]
			}
			entries[0] = append(entries[0], t)
			// The divided difference of x^e is the sum of x^(e-1-i) y^i.
			for v := range n {
				for range exponents[v] {
					t.monomial -= place[v]
					entries[v+1] = append(entries[v+1], t)
					t.monomial += place[v] << 32
				}
			}
		}
		for i, entry := range entries {
			rows[i] = append(rows[i], entry)
		}
		inputs += len(g.monomials)
	}
	return rows, inputs, nil
}

// run returns every value of the program, for each column of the coefficients.
func (d *dixon) run(f *field.Field, coefficients []matrix.Dense) matrix.Dense {
	values, next := matrix.New(2*d.inputs+len(d.steps), coefficients[0].Cols), 0
	for _, c := range coefficients {
		values.Slice(next, next+c.Rows).Copy(c)
		next += c.Rows
	}
	inputs := values.Data[:next*values.Cols]
	f.Vec.Scale(values.Data[len(inputs):2*len(inputs)], inputs, f.Neg(1))
	var lefts, rights [][]uint32
	for k, step := range d.steps {
		lefts, rights = lefts[:0], rights[:0]
		for _, pair := range step {
			lefts, rights = append(lefts, values.Row(int(pair[0]))), append(rights, values.Row(int(pair[1])))
		}
		f.Vec.SumOfProducts(values.Row(2*d.inputs+k), lefts, rights)
	}
	return values
}

// A Minor names some rows and as many columns of Dixon's matrix, by their monomials.
type Minor struct{ Rows, Columns []uint32 }

// DixonBounds is Bounds for a minor.
func (s *Forms) DixonBounds(m Minor) interpolate.Bounds {
	return s.bounds(func(int) float64 { return float64(len(m.Rows)) })
}

// Dixon returns the box of a minor that has some rows.
func (s *Forms) Dixon(ctx context.Context, f *field.Field, m Minor) (interpolate.Box, error) {
	r, err := s.reduce(f)
	if err != nil {
		return nil, err
	}
	d, err := s.dixon(ctx)
	if err != nil {
		return nil, err
	}
	type entry struct{ row, column, value int }
	var entries []entry
	for i, y := range m.Rows {
		for j, x := range m.Columns {
			if value, ok := d.entries[bimonomial(y)<<32|bimonomial(x)]; ok {
				entries = append(entries, entry{i, j, int(value)})
			}
		}
	}
	block := max(min(dixonPoints, maxDixonProducts/(len(d.steps)+1)), 1)
	return func(ctx context.Context, points matrix.Dense) (matrix.Dense, error) {
		minors, a := matrix.New(points.Rows, 1), square(len(m.Rows))
		for first := 0; first < points.Rows && ctx.Err() == nil; first += block {
			values := d.run(f, r.at(points.Slice(first, min(first+block, points.Rows))))
			for k := range values.Cols {
				for _, row := range a {
					clear(row)
				}
				for _, e := range entries {
					a[e.row][e.column] = values.Row(e.value)[k]
				}
				minors.Data[first+k], _ = determinant(f, a, 0)
			}
		}
		return minors, ctx.Err()
	}, nil
}

// A DixonSurvey is what one random point shows of Dixon's matrix.
type DixonSurvey struct {
	// Minor has the first rows and columns that reach the rank. Its size is never too
	// high, and too low with a chance of at most its degree over the size of the field.
	Minor
	// Sound tells that the column, or the row, of the monomial 1 is independent of the
	// others. Then the rank falls at every common zero (Kapur, Saxena and Yang).
	Sound bool
	// Work is the cost of one value of the minor.
	Work float64
}

// SurveyDixon chooses a minor for forms that were homogenized.
func (s *Forms) SurveyDixon(ctx context.Context, f *field.Field, rng *rand.Rand) (survey DixonSurvey, err error) {
	r, err := s.reduce(f)
	if err != nil {
		return survey, err
	}
	d, err := s.dixon(ctx)
	if err != nil {
		return survey, err
	}
	var labels [2][]uint32 // of the rows and of the columns
	for monomial := range d.entries {
		labels[0], labels[1] = append(labels[0], uint32(monomial>>32)), append(labels[1], uint32(monomial))
	}
	for side := range labels {
		if labels[side] = slices.Compact(slices.Sorted(slices.Values(append(labels[side], 0)))); len(labels[side]) > maxZeros {
			return survey, ErrDixonSize
		}
	}
	values, a := d.run(f, r.atRandom(rng)), matrix.New(len(labels[0]), len(labels[1]))
	for monomial, value := range d.entries {
		i, _ := slices.BinarySearch(labels[0], uint32(monomial>>32))
		j, _ := slices.BinarySearch(labels[1], uint32(monomial))
		a.Row(i)[j] = values.Data[value]
	}
	for side, m := range [...]matrix.Dense{a, a.Transpose()} {
		independent, err := matrix.NewSpan(f, m.Cols).Add(ctx, m.Clone())
		others := matrix.NewSpan(f, m.Cols)
		if err == nil {
			_, err = others.Add(ctx, m.Slice(1, m.Rows).Clone())
		}
		if err != nil {
			return survey, err
		}
		var kept []uint32
		for i, label := range labels[side] {
			if independent[i] {
				kept = append(kept, label)
			}
		}
		labels[side], survey.Sound = kept, survey.Sound || others.Rank() < len(kept)
	}
	size := float64(len(labels[0]))
	survey.Minor, survey.Work = Minor{labels[0], labels[1]}, s.evaluationWork()+d.work+eliminationWork(size)
	return survey, nil
}
