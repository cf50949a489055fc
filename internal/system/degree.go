package system

import (
	"context"
	"crypto/sha256"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

const (
	// A probe misses a nonzero coefficient with a chance of about degree/2^30,
	// which is 2^-10 at the worst.
	probes = 8
	// probeWork bounds the multiplications of one probe.
	probeWork = 1 << 23
)

// A head is the top of a polynomial in one variable: the coefficients from
// the given degree down. The first may be zero.
type head struct {
	degree int
	top    []uint32
}

// heads is the ring of heads of one length.
type heads struct {
	field  *field.Field
	length int
}

func (r heads) Sum(s Sum[head]) head {
	f, one := r.field, head{0, []uint32{1}}
	products := append(slices.Clone(s.Products), Product[head]{s.Constant, one, one})
	for _, m := range s.Linear {
		products = append(products, Product[head]{m.Coefficient, m.Value, one})
	}
	var sum head
	for _, m := range products {
		sum.degree = max(sum.degree, m.Left.degree+m.Right.degree)
	}
	sum.top = make([]uint32, min(r.length, sum.degree+1))
	for _, m := range products {
		shift := sum.degree - m.Left.degree - m.Right.degree
		for j, c := range m.Right.top {
			if window := sum.top[min(shift+j, len(sum.top)):]; len(window) > 0 {
				n := min(len(window), len(m.Left.top))
				f.Vec.AddScaled(window[:n], m.Left.top[:n], f.Mul(m.Coefficient, c))
			}
		}
	}
	return sum
}

// A prober restricts a program to random lines, modulo random primes over Q.
// Its choices come from the program, so that reading is repeatable.
type prober struct {
	program *Program
	field   *field.Field // nil for Q
	rng     *rand.Rand
}

func (d *draft) prober(indices []int) prober {
	p := d.program(indices)
	return prober{p, d.field, rand.New(rand.NewChaCha8(sha256.Sum256(p.appendTo(nil))))}
}

func (b prober) reduce() (*field.Field, *Reduced) {
	for {
		f := b.field
		for f == nil {
			if p := 1<<30 | b.rng.Uint32()>>2 | 1; field.IsPrime(p) {
				f = field.New(p)
			}
		}
		if r, err := b.program.Reduce(f); err == nil {
			return f, r
		}
	}
}

// degrees returns a proved lower bound on the degree of each output, from
// heads of the given length, or -1 if none is found. If moving is false the
// lines are points, and so the bound is 0 for a nonzero output.
func (b prober) degrees(length int, moving bool, enough []int) []int {
	found := slices.Repeat([]int{-1}, len(b.program.Outputs))
	for range probes {
		f, r := b.reduce()
		line := make([]head, b.program.Variables)
		for i := range line {
			if line[i] = (head{1, []uint32{f.Random(b.rng), f.Random(b.rng)}}); !moving {
				line[i] = head{0, line[i].top[:1]}
			}
		}
		values, _ := Evaluate(context.Background(), r, heads{f, length}, line)
		for i, h := range values {
			if at := slices.IndexFunc(h.top, func(c uint32) bool { return c != 0 }); at >= 0 {
				found[i] = max(found[i], h.degree-at)
			}
		}
		if slices.Equal(found, enough) {
			break
		}
	}
	return found
}

// withCancellation returns those of the sums whose degree as written is not confirmed.
func (d *draft) withCancellation(indices []int) (open []int) {
	if len(indices) == 0 {
		return nil
	}
	for k, degree := range d.prober(indices).degrees(1, true, pick(d.degrees, indices)) {
		if i := indices[k]; degree < d.degrees[i] {
			open = append(open, i)
		}
	}
	return open
}

// sample finds the degrees of sums that are too large to expand, looking ever
// further below the written degree. One that it gives up on keeps that degree.
func (d *draft) sample(indices []int) {
	if len(indices) == 0 {
		return
	}
	b := d.prober(indices)
	settled := make([]bool, len(indices))
	for k, degree := range b.degrees(1, false, nil) {
		if degree < 0 {
			d.set(indices[k], nil)
			settled[k], d.sampled = true, true
		}
	}
	for length := 2; slices.Contains(settled, false) && length*length*b.program.terms() <= probeWork+workPerTerm*b.program.terms(); length *= 2 {
		for k, degree := range b.degrees(length, true, nil) {
			if degree >= 0 && !settled[k] {
				d.degrees[indices[k]], settled[k], d.sampled = degree, true, true
			}
		}
	}
}
