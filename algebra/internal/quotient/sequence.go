package quotient

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/parallel"
)

const (
	// blockForms is the number of linear forms iterated together: the narrowest
	// block that a matrix product runs at full speed on.
	blockForms = 16
	// With t dense rows of D columns, one form takes 2tD^2 products at half the speed
	// of a matrix product. The narrowest block takes 2tD^2 at full speed, and 64D^2
	// for its Berlekamp-Massey and the expansion of its result. So it pays from
	// about t = 32, or a little less as each row costs the one form a call; and from
	// the D at which it has 8 terms to spread its fixed costs over.
	blockDensity = 28
	blockSize    = 128
)

// sequences returns, for a random linear form l, the values of l on op^k times
// each of the first few basis elements: 2D terms for the element 1, and at least
// D for the others. They are nil if it sees that op has no cyclic vector. The work
// is about the number of multiply-adds.
func (op *operator) sequences(ctx context.Context, few int, rng *rand.Rand) (sequences [][]uint32, work float64, err error) {
	size := float64(len(op.next))
	if !op.suitsBlocks() {
		sequences, err = op.scalarSequences(ctx, few, rng)
		return sequences, 2 * size * size * float64(op.dense.Rows), err
	}
	b := op.inBands()
	m, n := float64(blockForms), float64(b.projections())
	sequences, err = b.blockSequences(ctx, few, rng)
	return sequences, float64(b.entries)*size*(1+m/n) + (3*m+n)*size*size, err
}

func (op *operator) suitsBlocks() bool {
	return len(op.next) >= blockSize && op.dense.Rows >= blockDensity
}

// projections returns the number n of combinations of basis elements at which
// a block of m forms is read. The D/m + D/n products cost e*D*(1 + m/n) for e
// entries, and Berlekamp-Massey costs (m+n)*D^2 at about half the speed.
func (b *banded) projections() int {
	best := math.Sqrt(blockForms * float64(b.entries) / float64(2*len(b.next)))
	return blockForms * max(1, int(best/blockForms+0.5))
}

// scalarSequences is Wiedemann's method.
func (op *operator) scalarSequences(ctx context.Context, few int, rng *rand.Rand) ([][]uint32, error) {
	size := len(op.next)
	sequences := make([][]uint32, few)
	for e := range sequences {
		sequences[e] = make([]uint32, 2*size)
	}
	form, next := matrix.Random(op.f, 1, size, rng).Data, make([]uint32, size)
	for k := range 2 * size {
		if k%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for e, sequence := range sequences {
			sequence[k] = form[e]
		}
		op.composeOne(next, form)
		form, next = next, form
	}
	return sequences, nil
}

// blockSequences is the block method of Coppersmith, as Steel and then Hyun,
// Neiger, Rahkooy and Schost use it for a change of order: iterate m forms until
// the relations among them are known, and let those continue the sequences.
func (b *banded) blockSequences(ctx context.Context, few int, rng *rand.Rand) ([][]uint32, error) {
	op := b.operator
	size, m, n := len(op.next), blockForms, b.projections()
	generators := op.generators()
	var (
		// Generic blocks end within D/m + D/n + 2 terms; the rest is for others.
		limit       = size/m + size/min(n, m) + 8
		generator   = matrix.NewGenerator(op.f, m, n, limit)
		forms, next = matrix.Random(op.f, size, m, rng), matrix.New(size, m)
		projection  = matrix.Random(op.f, n, len(generators), rng)
		gathered    = matrix.New(len(generators), m)
		term        = matrix.New(n, m)
		values      = matrix.New(limit*m, few)
	)
	for k := range limit {
		values.Slice(k*m, (k+1)*m).Copy(forms.Slice(0, few).Transpose())
		gather(gathered, forms, generators)
		if err := matrix.Mul(ctx, op.f, term, projection, gathered); err != nil {
			return nil, err
		}
		if err := generator.Read(ctx, term.Transpose()); err != nil {
			return nil, err
		}
		switch rank, margin := generator.Rank(); {
		case rank == size && margin > 0:
			relations, degrees := generator.Relations()
			return continueSequences(ctx, op.f, relations, degrees, values, rng)
		case margin > 2: // the relations have stopped growing too early
			return nil, nil
		}
		if err := b.compose(ctx, next, forms); err != nil {
			return nil, err
		}
		forms, next = next, forms
	}
	return nil, nil
}

// continueSequences takes the m by m matrix P(z) of relations among m forms.
// Row k*m+a of values holds the k-th values of form a, so that each column is a
// vector S(z) of series, and P*S is a vector R of polynomials below the degrees
// of the relations. A random combination w*S of the forms is then (w/P)*R.
func continueSequences(ctx context.Context, f *field.Field, relations matrix.Dense, degrees []int, values matrix.Dense, rng *rand.Rand) ([][]uint32, error) {
	m, top := len(degrees), slices.Max(degrees)
	size := 0
	for _, d := range degrees {
		size += d
	}
	series, err := divide(ctx, f, relations, 2*size, rng)
	if err != nil || series == nil {
		return nil, err
	}
	numerators, err := numerators(ctx, f, relations, degrees, values)
	if err != nil {
		return nil, err
	}
	// Row k of the Hankel matrix is the window of top terms that ends at term k.
	hankel := matrix.Dense{Rows: 2 * size, Cols: top * m, Stride: m, Data: series[m:]}
	head := matrix.New(size, values.Cols)
	if err := matrix.Mul(ctx, f, head, hankel.Slice(0, size), numerators); err != nil {
		return nil, err
	}
	sequences, columns := make([][]uint32, values.Cols), head.Transpose()
	for e := range sequences {
		sequences[e] = slices.Clip(columns.Row(e))
	}
	one := numerators.Columns(0, 1).Clone().Data
	for k := size; k < 2*size; k++ {
		sequences[0] = append(sequences[0], f.Vec.Dot(hankel.Row(k), one))
	}
	return sequences, nil
}

// numerators returns R = P*S, with the highest coefficient in the first m rows.
func numerators(ctx context.Context, f *field.Field, relations matrix.Dense, degrees []int, values matrix.Dense) (matrix.Dense, error) {
	m, top := len(degrees), slices.Max(degrees)
	reversed, product := matrix.New(top*m, values.Cols), matrix.New(top*m, values.Cols)
	for k := range top {
		reversed.Slice((top-1-k)*m, (top-k)*m).Copy(values.Slice(k*m, (k+1)*m))
	}
	serial := parallel.WithWidth(ctx, 1)
	return product, parallel.For(ctx, top, func(_, i int) {
		_ = matrix.Mul(serial, f, product.Slice(i*m, (i+1)*m), relations.Columns(0, (top-i)*m), reversed.Slice(i*m, top*m))
	})
}

// divide returns count terms of the row of series w/P(z), for a random constant
// row w, after deg P terms that are zero. It returns nil if P(0) is singular.
func divide(ctx context.Context, f *field.Field, relations matrix.Dense, count int, rng *rand.Rand) ([]uint32, error) {
	m := relations.Rows
	top := relations.Cols/m - 1
	inverse, ok, err := matrix.Inverse(ctx, f, relations.Columns(0, m))
	if !ok {
		return nil, err
	}
	f.Vec.Scale(inverse.Data, inverse.Data, f.Neg(1))
	stacked, recurrence := matrix.New(top*m, m), matrix.New(top*m, m)
	for j := 1; j <= top; j++ {
		stacked.Slice((top-j)*m, (top-j+1)*m).Copy(relations.Columns(j*m, (j+1)*m))
	}
	if err := matrix.Mul(ctx, f, recurrence, stacked, inverse); err != nil {
		return nil, err
	}
	columns := recurrence.Transpose()
	series := make([]uint32, (top+count)*m)
	copy(series[top*m:], matrix.Random(f, 1, m, rng).Data)
	for k := 1; k < count; k++ {
		if k%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for a := range m {
			series[(top+k)*m+a] = f.Vec.Dot(series[k*m:(k+top)*m], columns.Row(a))
		}
	}
	return series, nil
}
