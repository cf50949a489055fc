package ntt

import (
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// maxFolds is the most by which the head of a Truncated is longer than its tail.
const maxFolds = 8

// TruncatedLen returns the least length of a Truncated that is at least n. It
// is the sum of two powers of two, and a multiple of vec.Tile.
func TruncatedLen(n int) int {
	head := max(Len(n)/2, vec.Tile)
	return head + max(Len(n-head), head/maxFolds, vec.Tile)
}

// A Truncated transform takes only the first of the points of a Plan: the head,
// which are the roots of T^head - 1, and a tail, which are those of T^tail - w,
// where w^(head/tail) = -1. So its cost grows by small steps (van der Hoeven).
type Truncated struct {
	field      *field.Field
	tables     *tables
	head, tail int
	powers     []uint32 // of w, below the power head/tail, then -1
}

// NewTruncated prepares n points, where n is a result of TruncatedLen and
// Len(n) is at most MaxLen(f.P).
func NewTruncated(f *field.Field, n int) *Truncated {
	t := &Truncated{field: f, tables: NewPlan(f).tablesFor(Len(n)), head: Len(n) / 2}
	t.tail = n - t.head
	w := rootOfUnity(f, 2*t.head/t.tail)
	for power := uint32(1); len(t.powers) <= t.head/t.tail; power = f.Mul(power, w) {
		t.powers = append(t.powers, power)
	}
	return t
}

// Forward sets the first n entries of each row of dst to the values of that of a,
// whose coefficients are reduced. If n is not a power of two, a is no longer
// than the head.
func (t *Truncated) Forward(dst, a vec.Block) {
	m, head, tail := t.field.Vec, dst.Sub(0, 0, a.Rows, t.head), dst.Sub(0, t.head, a.Rows, t.tail)
	if t.tail == t.head {
		splitPadded(m, dst.Sub(0, 0, a.Rows, 2*t.head), a, t.tables.forward, 0)
		return
	}
	pad(head, a)
	var runs [maxFolds][]uint32
	for i := range a.Rows {
		m.Combine(tail.Row(i), t.powers, t.runs(runs[:0], head.Row(i)[:(a.Cols+t.tail-1)&-t.tail]))
	}
	m.Split(head, t.tables.forward, 0)
	m.Split(tail, t.tables.forward, t.head/t.tail)
}

// Inverse undoes Forward, but for a factor Len(n). The results are below 2P.
func (t *Truncated) Inverse(a vec.Block) {
	m, heads, tails := t.field.Vec, a.Sub(0, 0, a.Rows, t.head), a.Sub(0, t.head, a.Rows, t.tail)
	if t.tail == t.head {
		m.Merge(a.Sub(0, 0, a.Rows, 2*t.head), t.tables.backward, 0)
		return
	}
	m.Merge(heads, t.tables.backward, 0)
	m.Merge(tails, t.tables.backward, t.head/t.tail)
	var runs [maxFolds + 1][]uint32
	for i := range a.Rows {
		// The polynomial is r + (T^head - 1)*h, and T^head - 1 is -2 on the tail.
		head, tail := heads.Row(i), tails.Row(i)
		m.Scale(head, head, 1)
		m.Scale(tail, tail, uint32(t.head/t.tail))
		m.Combine(tail, t.powers, t.runs(runs[:0], a.Row(i)[:t.head+t.tail]))
		m.Add(head, head, head)
		m.Sub(head[:t.tail], head, tail)
	}
}

// runs cuts a into pieces as long as the tail.
func (t *Truncated) runs(list [][]uint32, a []uint32) [][]uint32 {
	for ; len(a) > 0; a = a[t.tail:] {
		list = append(list, a[:t.tail])
	}
	return list
}
