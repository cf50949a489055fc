package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/parallel"
)

// The trusted boxes start spareBits narrower than those under test, but with at
// least leastPrecision.
const spareBits, leastPrecision = 8, 64

// CheckBoxes proves that the boxes are those of the real points of the
// components, or of all their points if one box is not real. The components are
// isolated, have one form and have passed Disjoint. Each box has an entry for
// each variable, whose ends are in order.
//
// The roots are isolated afresh, and each is narrowed until it is surely inside
// or outside each box. One on an edge is recognised exactly.
func CheckBoxes(ctx context.Context, components []Component, boxes []roots.Root, precision int) error {
	if len(components) == 0 {
		if len(boxes) > 0 {
			return errors.New("there are roots, but no isolated points")
		}
		return nil
	}
	all := slices.ContainsFunc(boxes, func(b roots.Root) bool { return !b.Real })
	points, err := findPoints(ctx, components, all)
	if err != nil {
		return err
	}
	if len(points) != len(boxes) {
		return fmt.Errorf("%d roots are listed, but there are %d", len(boxes), len(points))
	}
	outlines, longest := make([]outline, len(boxes)), 0
	for i, b := range boxes {
		outlines[i] = outlineOf(b.Box)
		for _, at := range parts(len(b.Box)) {
			longest = max(longest, length(at.of(b.Box)[0]))
		}
	}
	if err := checkDisjoint(ctx, boxes, outlines); err != nil {
		return err
	}
	homes, errs := make([]int, len(points)), make([]error, len(points))
	err = parallel.For(ctx, len(points), func(_, k int) {
		if errs[k] = points[k].enclose(ctx, max(min(precision, longest)+spareBits, leastPrecision)); errs[k] == nil {
			homes[k], errs[k] = points[k].home(ctx, boxes, outlines, precision)
		}
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return err
	}
	// There are as many boxes as points, so if none is empty, each holds just one.
	tenants := make([]*point, len(boxes))
	for k, home := range homes {
		if home >= 0 {
			tenants[home] = points[k]
		}
	}
	if i := slices.Index(tenants, nil); i >= 0 {
		return fmt.Errorf("roots[%d]: the box holds no solution", i)
	}
	return checkOrder(ctx, boxes, points, tenants)
}

// findPoints returns the points, as yet without boxes: the real ones first, in order.
func findPoints(ctx context.Context, components []Component, all bool) ([]*point, error) {
	s := &isolated{components, newSet(components[0].Form, components, func(c Component) roots.Component { return roots.Component(c) })}
	sites, err := s.set.Isolate(ctx, all)
	var points []*point
	for _, site := range sites {
		if points = append(points, &point{isolated: s, site: site}); site.Rational == nil && site.Im.Sign() != 0 {
			points = append(points, &point{isolated: s, site: site, conjugate: true})
		}
	}
	return points, err
}

// An outline has the ends of each part of a box in floating point. Rounding is
// monotonic, so boxes whose outlines are apart are apart.
type outline [][2]float64

func outlineOf(box []roots.Coordinate) outline {
	o := make(outline, 2*len(box))
	for k, at := range parts(len(box)) {
		for end, x := range at.of(box) {
			o[k][end], _ = x.Float64()
		}
	}
	return o
}

func (a outline) apart(b outline) bool {
	for k := range a {
		if a[k][1] < b[k][0] || b[k][1] < a[k][0] {
			return true
		}
	}
	return false
}

func apart(a, b []roots.Coordinate) bool {
	return slices.ContainsFunc(parts(len(a)), func(at part) bool {
		x, y := at.of(a), at.of(b)
		return x[1].Cmp(y[0]) < 0 || y[1].Cmp(x[0]) < 0
	})
}

func checkDisjoint(ctx context.Context, boxes []roots.Root, outlines []outline) error {
	for j := range boxes {
		for i := range j {
			if !outlines[i].apart(outlines[j]) && !apart(boxes[i].Box, boxes[j].Box) {
				return fmt.Errorf("the boxes of roots[%d] and roots[%d] meet", i, j)
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// home returns the box that holds the point, or -1, and checks what it says of it.
func (p *point) home(ctx context.Context, boxes []roots.Root, outlines []outline, precision int) (int, error) {
	own := outlineOf(p.Box)
	for i, b := range boxes {
		if own.apart(outlines[i]) || apart(p.Box, b.Box) {
			continue
		}
		inside, err := p.inside(ctx, b.Box)
		if inside {
			err = p.checkClaims(ctx, b, precision)
		}
		if err != nil {
			return i, fmt.Errorf("roots[%d]: %w", i, err)
		}
		if inside {
			return i, nil
		}
	}
	return -1, nil
}

func (p *point) inside(ctx context.Context, box []roots.Coordinate) (bool, error) {
	for _, at := range parts(len(box)) {
		for k, end := range at.of(box) {
			if sign, err := p.compare(ctx, at, end); err != nil || sign == 2*k-1 {
				return false, err
			}
		}
	}
	return true, nil
}

func (p *point) checkClaims(ctx context.Context, b roots.Root, precision int) error {
	switch {
	case b.Real != p.Real:
		return errors.New("the solution is real, but is not marked so")
	case b.Component != p.Component:
		return fmt.Errorf("the solution belongs to component %d, not %d", p.Component, b.Component)
	}
	for _, at := range parts(len(b.Box)) {
		side := at.of(b.Box)
		least := new(big.Rat).Sub(side[1], side[0])
		if least.Sign() == 0 {
			continue
		}
		if p.site.Rational != nil {
			return errors.New("the solution is rational, but its box is not exact")
		}
		least.Mul(least, new(big.Rat).SetInt(new(big.Int).Lsh(one, uint(precision))))
		if large, err := p.reaches(ctx, at.variable, least); err != nil {
			return err
		} else if !large {
			return fmt.Errorf("box[%d] is too wide for a precision of %d bits", at.variable, precision)
		}
	}
	return nil
}

// reaches reports whether a part of a coordinate is at least r in absolute value.
func (p *point) reaches(ctx context.Context, variable int, r *big.Rat) (bool, error) {
	var undecided error
	for _, at := range []part{{variable, false}, {variable, true}} {
		for k, end := range []*big.Rat{r, new(big.Rat).Neg(r)} {
			sign, err := p.compare(ctx, at, end)
			if err == nil && sign != 2*k-1 {
				return true, nil
			}
			undecided = cmp.Or(undecided, err)
		}
	}
	return false, undecided
}

// checkOrder accepts the order of the values of the form. It also accepts the
// one that the boxes give, in which real parts that they cannot tell apart are equal.
func checkOrder(ctx context.Context, boxes []roots.Root, points, tenants []*point) error {
	disorder := func(i int) error { return fmt.Errorf("roots[%d] is out of order", i) }
	first := 0
	for ; first < len(points) && points[first].Real; first++ {
		if tenants[first] != points[first] {
			return disorder(first)
		}
	}
	if first == len(points) {
		return nil
	}
	set := points[0].set
	sorted := slices.Clone(boxes[first:])
	if set.Sort(sorted); slices.EqualFunc(sorted, boxes[first:], func(a, b roots.Root) bool { return &a.Box[0] == &b.Box[0] }) {
		return nil
	}
	for i := first + 1; i < len(boxes); i++ {
		if ordered, err := precedes(ctx, tenants[i-1], tenants[i]); err != nil {
			return err
		} else if !ordered {
			return disorder(i)
		}
	}
	return nil
}

// precedes compares two non-real points by the value of the form. Real parts
// that agree to tieBits count as equal.
func precedes(ctx context.Context, a, b *point) (bool, error) {
	for {
		x, y := a.set.Value(a.Box), b.set.Value(b.Box)
		switch {
		case x.Re[1].Cmp(y.Re[0]) < 0:
			return true, nil
		case y.Re[1].Cmp(x.Re[0]) < 0:
			return false, nil
		case a.site == b.site || min(a.precision, b.precision) >= tieBits:
			return x.Im[0].Cmp(y.Im[0]) < 0, nil
		}
		if b.precision < a.precision {
			if err := b.enclose(ctx, 4*b.precision); err != nil {
				return false, err
			}
		} else if err := a.enclose(ctx, 4*a.precision); err != nil {
			return false, err
		}
	}
}
