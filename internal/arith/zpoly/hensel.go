package zpoly

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// residues is the ring (Z/m)[T], with coefficients in [0, m).
type residues struct {
	m       *big.Int
	divisor *bigint.Divisor
}

func (r *residues) mod(x *big.Int) *big.Int { return r.divisor.Mod(new(big.Int), x) }

func (r *residues) reduce(a Poly) Poly { return each(a, r.mod) }

func (r *residues) mul(a, b Poly) Poly { return r.reduce(Mul(a, b)) }

// mulLow returns a b modulo T^n.
func (r *residues) mulLow(a, b Poly, n int) Poly { return r.reduce(low(Mul(low(a, n), low(b, n)), n)) }

// balanced returns a with its coefficients in (-m/2, m/2].
func (r *residues) balanced(a Poly) Poly {
	half := new(big.Int).Rsh(r.m, 1)
	return each(a, func(c *big.Int) *big.Int {
		if c = r.mod(c); c.Cmp(half) > 0 {
			c.Sub(c, r.m)
		}
		return c
	})
}

// newtonDivision is the degree of divisor from which a series inverse beats long division.
const newtonDivision = 12

// divider returns the division by the monic h, for quotients of up to the given length.
func (r *residues) divider(h Poly, length int) func(a Poly) (quotient, remainder Poly) {
	d := degree(h)
	if d < newtonDivision {
		return func(a Poly) (Poly, Poly) { return r.divideClassical(a, h) }
	}
	inverse := r.seriesInverse(reverse(h, d+1), length)
	return func(a Poly) (Poly, Poly) {
		n := len(a) - d
		if n <= 0 {
			return nil, r.reduce(a)
		}
		q := reverse(r.mulLow(reverse(r.reduce(a[d:]), n), inverse, n), n)
		return q, r.reduce(Sub(low(a, d), low(Mul(low(q, d), low(h, d)), d)))
	}
}

func (r *residues) divideClassical(a, h Poly) (quotient, remainder Poly) {
	d, rest, term := degree(h), zeros(len(a)), new(big.Int)
	for i := len(a) - 1; i >= 0; i-- {
		r.divisor.Mod(rest[i], rest[i].Add(rest[i], a[i]))
		for j := 0; i >= d && j < d; j++ {
			rest[i-d+j].Sub(rest[i-d+j], bigint.Mul(term, rest[i], h[j]))
		}
	}
	return Trim(rest[min(d, len(rest)):]), low(rest, d)
}

// seriesInverse returns 1/a modulo T^n, for a(0) = 1.
func (r *residues) seriesInverse(a Poly, n int) Poly {
	if n == 1 {
		return Poly{one}
	}
	k := (n + 1) / 2
	x := r.seriesInverse(a, k)
	e := low(Mul(low(a, n), x), n)
	correction := r.mulLow(r.reduce(e[min(k, len(e)):]), x, n-k)
	return r.reduce(Sub(x, Trim(append(zeros(k), correction...))))
}

// A tower holds the rings modulo the powers of a prime.
type tower struct {
	field *field.Field
	rings map[int]*residues
}

func (t *tower) at(k int) *residues {
	if t.rings[k] == nil {
		m := new(big.Int).Exp(big.NewInt(int64(t.field.P)), big.NewInt(int64(k)), nil)
		t.rings[k] = &residues{m, bigint.NewDivisor(m)}
	}
	return t.rings[k]
}

// A henselTree is a product of factors that are coprime modulo p. The smaller of
// two branches is monic; the larger carries the leading coefficient.
type henselTree struct {
	value        Poly
	small, large *henselTree // nil in a leaf
	// The branches are right modulo p^precision, and inverse is 1/large modulo small
	// and p^inversePrecision.
	inverse                     Poly
	precision, inversePrecision int
}

// newHenselTree pairs the least degrees first, which makes the sum of all nodes'
// degrees least (Huffman). The factors are monic, and their product is to have the
// leading coefficient lead.
func newHenselTree(f *field.Field, factors []upoly.Poly, lead uint32) (root *henselTree, leaves []*henselTree) {
	for _, g := range factors {
		leaves = append(leaves, &henselTree{value: FromWords(g)})
	}
	nodes := slices.Clone(leaves)
	for len(nodes) > 1 {
		slices.SortStableFunc(nodes, func(a, b *henselTree) int { return cmp.Compare(len(a.value), len(b.value)) })
		value := upoly.Mul(f, Mod(f, nodes[0].value), Mod(f, nodes[1].value))
		nodes = append(nodes[2:], &henselTree{value: FromWords(value), small: nodes[0], large: nodes[1], precision: 1})
	}
	for node := nodes[0]; node != nil; node = node.large {
		node.value = FromWords(upoly.Scale(f, Mod(f, node.value), lead))
	}
	return nodes[0], leaves
}

// lift makes the leaves multiply to the root's value modulo p^k.
func (n *henselTree) lift(ctx context.Context, t *tower, k int) error {
	if n.small == nil {
		return ctx.Err()
	}
	n.split(ctx, t, n.value, k)
	if err := n.small.lift(ctx, t, k); err != nil {
		return err
	}
	return n.large.lift(ctx, t, k)
}

// split makes the branches g and h multiply to a modulo p^k. If a = g h + m e,
// they gain m times the solution of g dh + h dg = e, with dh shorter than h.
func (n *henselTree) split(ctx context.Context, t *tower, a Poly, k int) {
	if half := (k + 1) / 2; half > n.precision {
		n.split(ctx, t, t.at(half).reduce(a), half)
	}
	if k <= n.precision || ctx.Err() != nil {
		return
	}
	gain, m := k-n.precision, t.at(n.precision)
	r := t.at(gain)
	g, h := r.reduce(n.large.value), r.reduce(n.small.value)
	divide := r.divider(h, len(n.large.value))
	rem := func(a Poly) Poly {
		_, remainder := divide(a)
		return remainder
	}
	if n.inverse == nil {
		inverse, _ := upoly.InverseMod(t.field, Mod(t.field, g), Mod(t.field, h))
		n.inverse, n.inversePrecision = FromWords(inverse), 1
	}
	for ; n.inversePrecision < gain; n.inversePrecision = min(2*n.inversePrecision, gain) {
		n.inverse = rem(Mul(n.inverse, Sub(Poly{big.NewInt(2)}, rem(Mul(n.inverse, rem(g))))))
	}
	e := each(Sub(a, Mul(n.large.value, n.small.value)), func(c *big.Int) *big.Int {
		q, _ := m.divisor.QuoRem(new(big.Int), new(big.Int), c)
		return r.mod(q)
	})
	dh := rem(Mul(rem(e), n.inverse))
	dg, _ := divide(Sub(e, Mul(dh, g)))
	n.small.value, n.large.value = Add(n.small.value, Scale(dh, m.m)), Add(n.large.value, Scale(dg, m.m))
	n.precision = k
}
