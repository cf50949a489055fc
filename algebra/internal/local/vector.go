package local

import (
	"slices"

	"github.com/geores/geores/internal/arith/upoly"
)

// scalars is a ring that is treated as a field, under Branch.
type scalars struct{ *upoly.Quotient }

// A vector holds scalars one after another, each with as many coefficients as
// the degree of the ring. Entries beyond its end are zero. Over a prime field it
// is thus a plain row for the vector kernels.
type vector []uint32

func (k scalars) zeros(n int) vector { return make(vector, n*k.Degree()) }

func (k scalars) length(v vector) int { return len(v) / k.Degree() }

// at returns entry i of v, sharing its memory.
func (k scalars) at(v vector, i int) upoly.Poly {
	return upoly.Poly(v).High(i * k.Degree()).Low(k.Degree())
}

// set writes over entry i of v.
func (k scalars) set(v vector, i int, c upoly.Poly) {
	entry := v[i*k.Degree():][:k.Degree()]
	clear(entry[copy(entry, c):])
}

func (k scalars) pack(entries []upoly.Poly) vector {
	v := k.zeros(len(entries))
	for i, c := range entries {
		k.set(v, i, k.Reduce(c))
	}
	return v
}

func (k scalars) unpack(v vector, n int) []upoly.Poly {
	entries := make([]upoly.Poly, n)
	for i := range entries {
		entries[i] = slices.Clone(k.at(v, i))
	}
	return entries
}

// addScaled adds c v to sum, which is no shorter and does not hold c.
func (k scalars) addScaled(sum, v vector, c upoly.Poly) {
	f := k.Field()
	if len(c) <= 1 {
		if len(c) == 1 {
			f.Vec.AddScaled(sum[:len(v)], v, c[0])
		}
		return
	}
	factor := k.Transform(c)
	for i := range k.length(v) {
		if entry := k.at(v, i); len(entry) > 0 {
			product := k.MulSpectra(k.Transform(entry), factor)
			target := sum[i*k.Degree():][:len(product)]
			f.Vec.Add(target, target, product)
		}
	}
}

func (k scalars) scaled(v vector, c upoly.Poly) vector {
	product := make(vector, len(v))
	k.addScaled(product, v, c)
	return product
}

// addImage adds to sum the image of v under the matrix with the given columns.
func (k scalars) addImage(sum vector, columns []vector, v vector) {
	for i := range k.length(v) {
		k.addScaled(sum, columns[i], k.at(v, i))
	}
}

// matrix returns the square matrix with the given columns, plus c on the diagonal.
func (k scalars) matrix(columns []vector, c upoly.Poly) Matrix {
	m := NewMatrix(len(columns), len(columns))
	for j, column := range columns {
		for i, entry := range k.unpack(column, len(columns)) {
			m[i][j] = entry
		}
		m[j][j] = upoly.Add(k.Field(), m[j][j], c)
	}
	return m
}

// columns returns the columns of m, less c on the diagonal.
func (k scalars) columns(m Matrix, c upoly.Poly) []vector {
	columns := make([]vector, len(m))
	for j := range columns {
		entries := mapAll(m, func(row []upoly.Poly) upoly.Poly { return row[j] })
		entries[j] = upoly.Sub(k.Field(), entries[j], c)
		columns[j] = k.pack(entries)
	}
	return columns
}

// A span is a growing list of independent vectors, its members, in echelon form.
type span struct {
	k scalars
	// Row i is the combination origins[i] of the members. It is 1 at pivots[i],
	// where it ends, and 0 at the earlier pivots.
	rows, origins []vector
	pivots        []int
}

// add makes v a member if it is independent of the others. Otherwise it returns
// the coordinates of v in them. It may write over v.
func (s *span) add(v vector) (coordinates vector, added bool, err error) {
	k, n := s.k, len(s.rows)
	coordinates = k.zeros(n + 1)
	var c upoly.Poly
	for i, row := range s.rows {
		if c = append(c[:0], k.at(v, s.pivots[i])...); len(c) > 0 {
			k.addScaled(coordinates, s.origins[i], c)
			k.Field().Vec.Scale(c, c, k.Field().Neg(1))
			k.addScaled(v, row, c)
		}
	}
	rest := upoly.Trim(v)
	if len(rest) == 0 {
		return coordinates[:n*k.Degree()], false, nil
	}
	pivot := rest.Degree() / k.Degree()
	inverse, err := Invert(k.Quotient, k.at(v, pivot))
	if err != nil {
		return nil, false, err
	}
	origin := k.scaled(coordinates, upoly.Neg(k.Field(), inverse))
	k.set(origin, n, inverse)
	s.rows = append(s.rows, k.scaled(v[:(pivot+1)*k.Degree()], inverse))
	s.origins, s.pivots = append(s.origins, origin), append(s.pivots, pivot)
	return nil, true, nil
}
