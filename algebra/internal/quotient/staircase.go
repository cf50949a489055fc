package quotient

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/memory"
)

// ErrTooLarge reports a quotient whose matrices could not be held in memory.
var ErrTooLarge = errors.New("too many solutions: the quotient algebra would not fit in memory")

// ErrTooMany is ErrTooLarge for more solutions than any engine can reach.
var ErrTooMany = fmt.Errorf("%w", ErrTooLarge)

const (
	// maxStaircase bounds the number of standard monomials. The change of order
	// takes at least its square in operations.
	maxStaircase = 1 << 19
	// maxExponents bounds them too where the variables are many, to 512 MiB.
	maxExponents = 1 << 27
	// maxEntries bounds the size of one matrix, to 16 GiB.
	maxEntries = 1 << 32
)

// reserve returns ErrTooLarge unless so many copies of a matrix fit in memory.
func reserve(ctx context.Context, copies, rows, columns int) error {
	entries := float64(rows) * float64(columns)
	if entries > maxEntries {
		return ErrTooLarge
	}
	if err := memory.Reserve(ctx, 4*float64(copies)*entries); err != nil {
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return nil
}

// A monomialIndex gives numbers to monomials.
type monomialIndex struct {
	positions map[string]int
	key       []byte
}

func newMonomialIndex(monomials []mpoly.Monomial) *monomialIndex {
	index := &monomialIndex{positions: make(map[string]int, len(monomials))}
	for i, m := range monomials {
		index.set(m, i)
	}
	return index
}

func (x *monomialIndex) encode(m mpoly.Monomial) []byte {
	x.key = x.key[:0]
	for _, e := range m {
		x.key = binary.AppendUvarint(x.key, uint64(e))
	}
	return x.key
}

func (x *monomialIndex) set(m mpoly.Monomial, i int) { x.positions[string(x.encode(m))] = i }

func (x *monomialIndex) find(m mpoly.Monomial) (int, bool) {
	i, ok := x.positions[string(x.encode(m))]
	return i, ok
}

// holdsDivisors reports whether each quotient of m by a variable has a number.
func (x *monomialIndex) holdsDivisors(m mpoly.Monomial) bool {
	for v := range m {
		if m[v] > 0 {
			m[v]--
			_, ok := x.find(m)
			if m[v]++; !ok {
				return false
			}
		}
	}
	return true
}

// A staircase lists standard monomials, those that no leading monomial of a
// basis divides, from 1 upward in the order of the ring.
type staircase struct {
	monomials []mpoly.Monomial
	*monomialIndex
}

// newStaircase lists the standard monomials up to bound, or all if it is nil.
func newStaircase(ctx context.Context, ring mpoly.Ring, leading *monomialIndex, bound mpoly.Monomial) (staircase, error) {
	s := staircase{monomialIndex: newMonomialIndex(nil)}
	m := make(mpoly.Monomial, ring.Variables)
	visit := func() {
		_, isLeading := leading.find(m)
		if !isLeading && (bound == nil || ring.Order.Compare(m, bound) <= 0) && s.holdsDivisors(m) {
			s.set(m, 0)
			s.monomials = append(s.monomials, slices.Clone(m))
		}
	}
	visit()
	// Each monomial is reached once, from its quotient by its first variable,
	// and after all of lower degree.
	for i := 0; i < len(s.monomials); i++ {
		if len(s.monomials) > min(maxStaircase, maxExponents/ring.Variables) {
			return staircase{}, ErrTooLarge
		}
		if ctx.Err() != nil {
			return staircase{}, ctx.Err()
		}
		copy(m, s.monomials[i])
		for v := range m {
			m[v]++
			visit()
			if m[v]--; m[v] > 0 {
				break
			}
		}
	}
	slices.SortFunc(s.monomials, ring.Order.Compare)
	for i, m := range s.monomials {
		s.set(m, i)
	}
	return s, nil
}

// A placement gives the numbers in a staircase of the monomials of a table.
type placement struct {
	table   f4.Table
	numbers []int32
}

func (s staircase) place(table f4.Table) placement {
	numbers := make([]int32, len(table.Monomials))
	for j, m := range table.Monomials {
		i, _ := s.find(m) // if it is absent, no row in use has that term
		numbers[j] = int32(i)
	}
	return placement{table, numbers}
}

// scatter writes row i into a vector of zeros, and returns the length of the
// part that is then not zero.
func (p placement) scatter(dst []uint32, i int) (length int) {
	row := p.table.Rows[i]
	for j, c := range row.Coefficients {
		if c != 0 {
			number := int(p.numbers[row.Terms[j]])
			dst[number], length = c, max(length, number+1)
		}
	}
	return length
}

// parent returns the last variable of monomial i, which is not 1, and the
// number of the quotient by it.
func (s staircase) parent(i int) (variable, number int) {
	m := slices.Clone(s.monomials[i])
	for variable = len(m) - 1; m[variable] == 0; {
		variable--
	}
	m[variable]--
	number, _ = s.find(m)
	return variable, number
}

// multiples returns the products of the row g with the first count monomials,
// when the variables act as the operators. Monomials of one degree and last
// variable are adjacent in grevlex, and make one matrix product.
func (s staircase) multiples(ctx context.Context, operators []*operator, g matrix.Dense, count int) (matrix.Dense, error) {
	if err := reserve(ctx, 1, count, g.Cols); err != nil {
		return matrix.Dense{}, err
	}
	products := matrix.New(count, g.Cols)
	copy(products.Row(0), g.Row(0))
	for i := 1; i < count; {
		v, _ := s.parent(i)
		var parents []int
		for k := i; k < count; k++ {
			w, parent := s.parent(k)
			if w != v || parent >= i {
				break
			}
			parents = append(parents, parent)
		}
		images, err := operators[v].apply(ctx, products.SelectRows(parents))
		if err != nil {
			return matrix.Dense{}, err
		}
		products.Slice(i, i+len(parents)).Copy(images)
		i += len(parents)
	}
	return products, nil
}
