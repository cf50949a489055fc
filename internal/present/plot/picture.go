package plot

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

// cell is the side, in pixels, of the squares at whose corners polynomials are evaluated.
const cell = 2

const gridColumns, gridRows = frameWidth / cell, frameHeight / cell

// NewSample plots the points of a real set in two variables, over its picture if
// it has one. With one axis it is like New.
func NewSample(s *result.Sample, axes []int) *Plot {
	p := New(s.Answer(), axes)
	p.title, p.legend = words.Count(len(p.dots), "point")+" of the real set", ""
	if len(axes) == 2 && axes[0] != axes[1] && !s.Empty() {
		p.picture, p.across = s.Picture, axes[0]
	}
	return p
}

// surroundings returns values that make a frame around some points, with about the same
// scale on both axes, and room for the curves on which they lie.
func surroundings(xs, ys []*big.Rat) (wide, tall []*big.Rat) {
	reach, centres := new(big.Rat), []*big.Rat{}
	for _, values := range [][]*big.Rat{xs, ys} {
		low, high := slices.MinFunc(values, (*big.Rat).Cmp), slices.MaxFunc(values, (*big.Rat).Cmp)
		centres = append(centres, middle(result.Interval{Low: low, High: high}))
		reach = slices.MaxFunc([]*big.Rat{reach, sub(high, low)}, (*big.Rat).Cmp)
	}
	if reach.Sign() == 0 {
		reach.SetInt64(3)
	}
	around := func(centre *big.Rat, pixels int64) []*big.Rat {
		half := new(big.Rat).Mul(reach, big.NewRat(3*pixels, 4*frameHeight))
		return []*big.Rat{sub(centre, half), new(big.Rat).Add(centre, half)}
	}
	return around(centres[0], frameWidth), around(centres[1], frameHeight)
}

// A grid holds the values of a polynomial, up to a positive factor, by row from the bottom and column.
type grid [][]float64

// evaluate moves f exactly to the coordinates in which the frame is [-1, 1]^2, so
// that floating point neither overflows nor cancels merely because the frame is far away.
func (c *canvas) evaluate(f result.Polynomial, across int) grid {
	size := 1 + int(slices.Max(append([]uint32{0}, f.Exponents...)))
	exact := make([][]*big.Rat, size) // by the exponents of x, then y
	for i := range exact {
		exact[i] = slices.Repeat([]*big.Rat{new(big.Rat)}, size)
	}
	for t, numerator := range f.Numerators {
		exact[f.Exponents[2*t+across]][f.Exponents[2*t+1-across]] = new(big.Rat).SetFrac(numerator, f.Denominator)
	}
	exact = c.x.substitute(c.y.substitute(exact))
	largest := big.NewRat(0, 1)
	for _, x := range slices.Concat(exact...) {
		largest = slices.MaxFunc([]*big.Rat{largest, new(big.Rat).Abs(x)}, (*big.Rat).Cmp)
	}
	rounded := make([][]float64, size)
	for i, row := range exact {
		rounded[i] = make([]float64, size)
		for j, x := range row {
			if x.Sign() != 0 {
				rounded[i][j], _ = new(big.Rat).Quo(x, largest).Float64()
			}
		}
	}
	values, along := make(grid, gridRows+1), make([]float64, size)
	for row := range values {
		for i := range along {
			along[i] = horner(rounded[i], 2*float64(row)/gridRows-1)
		}
		for column := range gridColumns + 1 {
			values[row] = append(values[row], horner(along, 2*float64(column)/gridColumns-1))
		}
	}
	return values
}

// substitute rewrites each row of a square table, a polynomial on the axis, in the
// coordinate that goes from -1 to 1. It returns them as columns.
func (s scale) substitute(rows [][]*big.Rat) [][]*big.Rat {
	half, columns := quo(s.span, 2), make([][]*big.Rat, len(rows))
	centre := new(big.Rat).Add(s.low, half)
	for _, row := range rows {
		power := big.NewRat(1, 1)
		for i := range row {
			for j := len(row) - 2; j >= i; j-- {
				term := new(big.Rat).Mul(centre, row[j+1])
				row[j] = term.Add(term, row[j])
			}
			columns[i] = append(columns[i], new(big.Rat).Mul(row[i], power))
			power.Mul(power, half)
		}
	}
	return columns
}

func horner(coefficients []float64, x float64) (value float64) {
	for _, c := range slices.Backward(coefficients) {
		value = float64(value*x) + c // unfused, for the same picture on every machine
	}
	return value
}

// corners returns the values around a cell, anticlockwise from the lower left.
func (g grid) corners(row, column int) [4]float64 {
	return [4]float64{g[row][column], g[row][column+1], g[row+1][column+1], g[row+1][column]}
}

// picture draws, within the cells at a corner of which each condition holds, the
// curves by marching squares, and the cells themselves if the set fills them.
func (c *canvas) picture(p *result.Picture, across int) {
	var conditions []grid
	for _, f := range p.Conditions {
		conditions = append(conditions, c.evaluate(f, across))
	}
	inside := func(row, column int) bool {
		return !slices.ContainsFunc(conditions, func(g grid) bool {
			v := g.corners(row, column)
			return slices.Max(v[:]) < 0
		})
	}
	if p.Filled {
		c.draw(`<path d="%s" fill="#1f5fa8" fill-opacity="0.18"/>`, area(inside))
	}
	for _, f := range p.Curves {
		c.draw(`<path d="%s" fill="none" stroke="#1f5fa8" stroke-width="1.5" stroke-linecap="round"/>`, c.evaluate(f, across).zeros(inside))
	}
}

// area returns the path around each run of cells in a row.
func area(inside func(row, column int) bool) string {
	var path strings.Builder
	for row := range gridRows {
		for column, start := 0, 0; column <= gridColumns; column++ {
			if column < gridColumns && inside(row, column) {
				continue
			}
			if length := cell * (column - start); length > 0 {
				fmt.Fprintf(&path, "M%d %dh%dv%dh%dz", frameLeft+cell*start, frameTop+frameHeight-cell*row, length, -cell, -length)
			}
			start = column + 1
		}
	}
	return path.String()
}

// zeros returns the path that joins, in pairs, the points at which the sign changes on the sides of each cell.
func (g grid) zeros(inside func(row, column int) bool) string {
	var path strings.Builder
	right, up := [5]float64{0, 1, 1, 0, 0}, [5]float64{0, 0, 1, 1, 0}
	for i := range gridRows * gridColumns {
		row, column, crossings := i/gridColumns, i%gridColumns, 0
		v := g.corners(row, column)
		for k, from := range v {
			to := v[(k+1)%4]
			if (from < 0) == (to < 0) || !inside(row, column) {
				continue
			}
			t := from / (from - to)
			x, y := float64(column)+right[k]+t*(right[k+1]-right[k]), float64(row)+up[k]+t*(up[k+1]-up[k])
			fmt.Fprintf(&path, "%c%.1f %.1f", "ML"[crossings%2], frameLeft+cell*x, frameTop+frameHeight-cell*y)
			crossings++
		}
	}
	return path.String()
}
