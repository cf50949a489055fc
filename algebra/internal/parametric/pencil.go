package parametric

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/job/stage"
)

// maxDigits bounds the precision along a line, whose cost is quadratic in it.
const maxDigits = 1 << 12

// ErrHighDegree means that the last precision tried, over two thirds of the limit, was less
// than the degrees of a numerator and its denominator together.
var ErrHighDegree = fmt.Errorf("the result is too large: its degree in the parameters is above %d", maxDigits/3)

// solveOverhead is the cost of setting up a solve, however small.
const solveOverhead = 3e6

// A Pencil is the lines through a centre. It is safe for concurrent use.
type Pencil struct {
	solver
	centre []uint32
	// lifter is nil if the lines take plain solves.
	lifter *lifter
	// weights combines the numerators of a fraction into one, which keeps the whole
	// denominator but for a chance of its degree over p.
	weights []uint32
}

// Pencil solves the system at a centre. The error is modular.ErrUnlucky unless the
// solutions there have the shape, which is that of a finite set with a form.
func (y *Family) Pencil(ctx context.Context, f *field.Field, shape Shape, centre []uint32, rng *rand.Rand) (*Pencil, error) {
	p := &Pencil{solver: solver{Family: y, f: f, shape: shape}, centre: centre, weights: f.RandomVector(rng, shape.Polynomials())}
	parts, err := p.fibre(ctx, centre, rng)
	if err == nil && !y.NoLift && shape.Parts[len(parts)-1].Multiplicity == 1 {
		p.lifter, err = y.newLifter(ctx, centre, parts[0], rng)
	}
	return p, err
}

func (p *Pencil) follow(ctx context.Context, directions matrix.Dense, digits int, visit func(line int, g germ) error) error {
	if p.lifter != nil {
		return p.lifter.follow(ctx, directions, digits, visit)
	}
	for i := range directions.Rows {
		g, err := p.sample(ctx, p.centre, directions.Row(i), digits)
		if err == nil {
			err = visit(i, g)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A block is the rows of a germ that have one denominator.
type block struct {
	// index counts the fractions of all parts.
	index   int
	rows    matrix.Dense
	modulus upoly.Poly
	// common is E for a W, and 1 for Q.
	common upoly.Poly
}

// eachBlock asks find for the denominator of each block, which is scaled to 1 at t = 0 for visit.
func (p *Pencil) eachBlock(g germ, find func(block) (upoly.Poly, bool), visit func(block, upoly.Poly)) error {
	b, first := block{modulus: g.modulus}, 0
	for _, part := range p.shape.Parts {
		b.common = upoly.Poly{1}
		for i := 0; i <= len(p.Unknowns); i++ {
			b.rows = g.rows.Slice(first, first+part.Degree)
			denominator, ok := find(b)
			if !ok {
				return errSpecialLine
			}
			denominator = upoly.Scale(p.f, denominator, p.f.Inv(denominator[0]))
			if visit(b, denominator); i == 0 {
				b.common = denominator
			}
			b.index, first = b.index+1, first+part.Degree
		}
	}
	return nil
}

// combination returns a random one of the rows of a block, times its common factor.
func (p *Pencil) combination(b block) upoly.Poly {
	sum := make([]uint32, b.rows.Cols)
	for i := range b.rows.Rows {
		p.f.Vec.AddScaled(sum, b.rows.Row(i), p.weights[i])
	}
	return upoly.Rem(p.f, upoly.Mul(p.f, upoly.Trim(sum), b.common), b.modulus)
}

// Degrees is what lines show of the polynomials of a resolution. A degree is never too
// high, and too low with a chance of about itself over p.
type Degrees struct {
	interpolate.Bounds
	Fractions []Fraction
	// Work is the cost of a line, and Setup that of the pencil.
	Work, Setup float64
}

// Measure follows a random line until the fractions show, and then each axis.
func (p *Pencil) Measure(ctx context.Context, rng *rand.Rand) (d Degrees, err error) {
	m, digits := len(p.centre), 12
	var fractions []Fraction
	total := func(_ int, g germ) error {
		fractions, d.Total = nil, 0
		return p.eachBlock(g, func(b block) (upoly.Poly, bool) {
			fraction, denominator, ok := guess(p.f, p.combination(b), g.modulus)
			fractions, d.Total = append(fractions, fraction), max(d.Total, fraction.Numerator, fraction.Denominator)
			return denominator, ok
		}, func(block, upoly.Poly) {})
	}
	for direction := matrix.Random(p.f, 1, m, rng); ; digits += digits / 2 {
		if digits > maxDigits {
			return d, ErrHighDegree
		} else if digits > int(p.f.P/2) {
			return d, interpolate.ErrSmallField
		}
		stage.Report(ctx, "a line of parameters, to order %d", digits)
		if err = p.follow(ctx, direction, digits, total); !errors.Is(err, errSpecialLine) {
			break
		}
	}
	whole, axes := d.Total, matrix.New(m, m)
	d.Fractions, d.Degrees = fractions, slices.Repeat([]int{whole}, m)
	for v := range m {
		axes.Row(v)[v] = 1
	}
	if err == nil && m > 1 {
		err = p.follow(ctx, axes, digits, func(v int, g germ) error {
			err := total(v, g)
			d.Degrees[v], d.Total = d.Total, whole
			return err
		})
	}
	if d.Setup = solveOverhead; p.recipe != nil {
		d.Setup += float64(p.recipe.Work())
	}
	if d.Work = d.Setup * float64(d.digits()); p.lifter != nil {
		d.Work = p.lifter.work(d.digits()) + float64(d.digits()*len(d.Fractions))*1500
	}
	return d, err
}

// digits returns the precision that determines all the fractions.
func (d Degrees) digits() int {
	digits := 1
	for _, fraction := range d.Fractions {
		digits = max(digits, max(fraction.Numerator, 0)+fraction.Denominator+1)
	}
	return digits
}

// restrict shows visit the polynomials of the resolution on each line, as rows of coefficients.
func (p *Pencil) restrict(ctx context.Context, d Degrees, directions matrix.Dense, visit func(line int, polys matrix.Dense)) error {
	digits := d.digits()
	polys, shifts := matrix.New(p.shape.Polynomials(), d.Total+1), matrix.New(digits, digits)
	find := func(b block) (upoly.Poly, bool) {
		if fraction := d.Fractions[b.index]; fraction.Denominator > 0 {
			return fraction.denominator(p.f, p.combination(b), b.modulus)
		}
		return upoly.Poly{1}, true
	}
	return p.follow(ctx, directions, digits, func(line int, g germ) error {
		rest := polys
		err := p.eachBlock(g, find, func(b block, denominator upoly.Poly) {
			length := d.Fractions[b.index].Numerator + 1
			numerators := rest.Slice(0, b.rows.Rows).Columns(0, length)
			if factor := upoly.Rem(p.f, upoly.Mul(p.f, b.common, denominator), g.modulus); slices.Equal(factor, upoly.Poly{1}) {
				numerators.Copy(b.rows.Columns(0, length))
			} else {
				multiples(p.f, shifts, factor, g.modulus)
				p.f.Vec.MatMul(vec.Block(numerators), vec.Block(b.rows), vec.Block(shifts.Columns(0, length)))
			}
			copy(rest.Row(b.rows.Rows), denominator)
			rest = rest.Slice(b.rows.Rows+1, rest.Rows)
		})
		visit(line, polys)
		return err
	})
}

// Lines returns the box that takes directions to the restrictions of the polynomials of
// the resolution, as interpolate.FromLines wants them. Each denominator is 1 at the centre.
func (p *Pencil) Lines(d Degrees) interpolate.Box {
	return func(ctx context.Context, directions matrix.Dense) (matrix.Dense, error) {
		values := matrix.New(directions.Rows, (d.Total+1)*p.shape.Polynomials())
		return values, p.restrict(ctx, d, directions, func(line int, polys matrix.Dense) {
			copy(values.Row(line), polys.Transpose().Data)
		})
	}
}

// Values returns the box of the same polynomials. A point is at t = 1 on its line.
func (p *Pencil) Values(d Degrees) interpolate.Box {
	return func(ctx context.Context, points matrix.Dense) (matrix.Dense, error) {
		directions, values := points.Clone(), matrix.New(points.Rows, p.shape.Polynomials())
		for i := range directions.Rows {
			p.f.Vec.Sub(directions.Row(i), directions.Row(i), p.centre)
		}
		return values, p.restrict(ctx, d, directions, func(line int, polys matrix.Dense) {
			for j := range polys.Rows {
				var sum uint64
				for _, c := range polys.Row(j) {
					sum += uint64(c)
				}
				values.Row(line)[j] = p.f.Reduce(sum)
			}
		})
	}
}
