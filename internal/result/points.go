package result

import (
	"context"
	"io"
	"math/big"
	"slices"

	prime "github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
)

// A PointList holds the solutions whose coordinates all lie in the field of the coefficients.
type PointList struct {
	Variables      []string
	Characteristic uint32
	// Points is sorted by the first coordinate, then the second, and so on. Over
	// a finite field they are integers from 0 up.
	Points   [][]*big.Rat
	Evidence Evidence
}

// WriteJSON implements [Result].
func (l *PointList) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, l) }

func (*PointList) kind() Kind { return "points" }

func (l *PointList) describe(c *coder) {
	ring(c, &l.Variables, &l.Characteristic)
	field(c, "points", &l.Points, lines(list(rational)))
	field(c, "evidence", &l.Evidence, evidence)
}

// InPrimeField returns, in order, the isolated solutions of an answer over a
// prime field that lie in that field itself.
func InPrimeField(a *Answer) (points [][]uint32) {
	f := prime.New(a.Characteristic)
	for _, c := range a.Components {
		if c.Dimension > 0 {
			continue
		}
		q := zpoly.Mod(f, c.Q)
		roots := upoly.Roots(f, q)
		if len(roots) == 0 {
			continue
		}
		at := upoly.NewPoints(f, roots)
		slopes, found := at.Evaluate(upoly.Derivative(f, q)), make([][]uint32, len(roots))
		for _, w := range c.W {
			for i, value := range at.Evaluate(zpoly.Mod(f, w)) {
				found[i] = append(found[i], f.Mul(value, f.Inv(slopes[i])))
			}
		}
		points = append(points, found...)
	}
	slices.SortFunc(points, slices.Compare)
	return points
}
