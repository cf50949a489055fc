package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// tries is the number of random primes at which an open condition may fail
// before it is taken to be false.
const tries = 12

// AtSomePrime looks for a prime modulo which each Q keeps its degree and is
// squarefree, and the test, shown the images of the components, passes.
// Otherwise it returns the last failure.
//
// At such a prime every point is integral and has an image of its own. So what
// is not zero at the images is not zero at the points. Over a prime field the
// images are the points, and the verdict is exact either way.
func AtSomePrime(ctx context.Context, characteristic uint32, components []Component, rng *rand.Rand,
	test func(*field.Field, []*resolution.Algebra) error,
) (err error) {
	try := func(f *field.Field) error {
		images := make([]*resolution.Algebra, len(components))
		for i, c := range components {
			var ok bool
			if images[i], ok = c.image(f); !ok {
				return fmt.Errorf("components[%d]: q is not squarefree", i)
			}
		}
		return test(f, images)
	}
	if characteristic != 0 {
		return try(field.New(characteristic))
	}
	for k := range tries {
		// The first primes have long transforms; the later ones are drawn from many more.
		step := uint32(1) << (18 - k)
		p := uint32(0)
		for !field.IsPrime(p) {
			p = 1<<29 + rng.Uint32N(1<<29)&-step + 1
		}
		if err = try(field.New(p)); err == nil || ctx.Err() != nil {
			break
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func (c Component) image(f *field.Field) (*resolution.Algebra, bool) {
	q := residuesOf(f, c.Q)
	lead := q[c.degree()]
	if lead == 0 {
		return nil, false
	}
	r := resolution.Resolution{Field: f, Form: residuesOf(f, c.Form), Q: upoly.Monic(f, q)}
	for i, w := range c.W {
		below := f.Mul(lead, f.FromBig(c.Denominators[i]))
		if below == 0 {
			return nil, false
		}
		r.W = append(r.W, upoly.Scale(f, upoly.Trim(residuesOf(f, w)), f.Inv(below)))
	}
	return resolution.NewAlgebra(r)
}

func residuesOf(f *field.Field, integers []*big.Int) []uint32 {
	residues := make([]uint32, len(integers))
	for i, x := range integers {
		residues[i] = f.FromBig(x)
	}
	return residues
}

// CheckImageRows is CheckRows over a prime field, where the image is the component.
func (c Component) CheckImageRows(a *resolution.Algebra) error {
	if !a.HasForm() {
		return errForm
	}
	for _, row := range c.Slice {
		if a.OnHyperplanes([][]uint32{residuesOf(a.Field, row)}).Degree() < a.Degree() {
			return errSlice
		}
	}
	return nil
}

// Disjoint checks that no two images have a point in common. Over Q, one form
// must also separate all the isolated points.
func Disjoint(characteristic uint32, components []Component, images []*resolution.Algebra) error {
	for j, b := range images {
		for i, a := range images[:j] {
			if characteristic == 0 && len(components[i].Slice)+len(components[j].Slice) == 0 {
				if a.Zeros(b.Q).Degree() > 0 {
					return fmt.Errorf("components[%d] and components[%d] have a value of the form in common", i, j)
				}
			} else if meet(a, b) {
				return fmt.Errorf("components[%d] and components[%d] have a point in common", i, j)
			}
		}
	}
	return nil
}

// meet reports whether, at some point of a, the form of b has a value T that b
// turns into that same point.
func meet(a, b *resolution.Algebra) bool {
	f := a.Field
	var t upoly.Poly
	for i, x := range a.Coordinates() {
		t = upoly.AddScaled(f, t, x, b.Form[i])
	}
	powers := a.Ring.Powers(t, len(b.Q))
	common := a.Zeros(powers.Compose(b.Q))
	for i := 0; i < len(a.W) && common.Degree() > 0; i++ {
		common = upoly.GCD(f, common, upoly.Sub(f, a.Coordinates()[i], powers.Compose(b.Coordinates()[i])))
	}
	return common.Degree() > 0
}

// CheckSliceRank checks that the rows of the slice are independent in a field.
func (c Component) CheckSliceRank(ctx context.Context, f *field.Field) error {
	if len(c.Slice) == 0 {
		return nil
	}
	transposed := make([][]upoly.Poly, len(c.W))
	for i := range transposed {
		for _, row := range c.Slice {
			transposed[i] = append(transposed[i], constant(f, row[i]))
		}
	}
	dependent, err := deficient(ctx, upoly.NewQuotient(f, upoly.Poly{0, 1}), transposed, len(c.Slice))
	if err == nil && dependent.Degree() > 0 {
		err = errors.New("the rows of the slice are dependent")
	}
	return err
}

func constant(f *field.Field, x *big.Int) upoly.Poly { return upoly.Trim([]uint32{f.FromBig(x)}) }

// deficient returns the factor of the ring's squarefree modulus at whose roots a
// matrix has a rank below its number of columns. It overwrites the matrix.
func deficient(ctx context.Context, ring *upoly.Quotient, rows [][]upoly.Poly, columns int) (upoly.Poly, error) {
	f, q := ring.Field(), ring.Modulus()
	if len(rows) < columns {
		return q, nil
	}
	addMultiple := func(dst, src []upoly.Poly, factor upoly.Poly) {
		for j, x := range src {
			if len(x) > 0 {
				dst[j] = upoly.Add(f, dst[j], ring.Mul(x, factor))
			}
		}
	}
	lost := upoly.Poly{1}
	for k := range columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The cofactor of the pivot's zeros vanishes just where the pivot does not. So
		// adding that multiple of another row spoils nothing, and mends what that row can.
		pivot := rows[k][k:]
		zeros := upoly.GCD(f, q, pivot[0])
		for r := k + 1; r < len(rows) && zeros.Degree() > 0; r++ {
			if len(rows[r][k]) > 0 {
				addMultiple(pivot, rows[r][k:], upoly.Div(f, q, zeros))
				zeros = upoly.GCD(f, zeros, pivot[0])
			}
		}
		if lost = upoly.GCD(f, q, upoly.Mul(f, lost, zeros)); lost.Degree() == q.Degree() {
			break
		}
		// The rank is known to be short at those zeros, so any unit will do there.
		inverse, _ := ring.Inverse(ring.Reduce(upoly.Add(f, pivot[0], upoly.Div(f, q, zeros))))
		for _, row := range rows[k+1:] {
			if len(row[k]) > 0 {
				addMultiple(row[k+1:], pivot[1:], upoly.Neg(f, ring.Mul(row[k], inverse)))
			}
		}
	}
	return lost, nil
}
