package local

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func equationsOf(f *field.Field, text string) *system.Reduced {
	return must(must(system.Read("test", []byte("x,y\n0\n"+text))).Equations.Reduce(f))
}

// onAxis returns the algebras at the points (T, 0) for the roots T of q.
func onAxis(tb testing.TB, f *field.Field, equations string, q upoly.Poly, bound int) []Piece {
	ring := upoly.NewQuotient(f, q)
	return must(Grow(tb.Context(), equationsOf(f, equations), ring, []upoly.Poly{{0, 1}, nil}, bound))
}

// matrices runs programs on square matrices over a ring, in the obvious way.
type matrices struct {
	*upoly.Quotient
	size int
}

func (r matrices) Sum(s system.Sum[Matrix]) Matrix {
	f, sum := r.Field(), NewMatrix(r.size, r.size)
	for i, row := range sum {
		row[i] = upoly.Trim([]uint32{s.Constant})
		for j := range row {
			for _, m := range s.Linear {
				row[j] = upoly.AddScaled(f, row[j], m.Value[i][j], m.Coefficient)
			}
			for _, m := range s.Products {
				for k := range r.size {
					row[j] = upoly.AddScaled(f, row[j], r.Mul(m.Left[i][k], m.Right[k][j]), m.Coefficient)
				}
			}
		}
	}
	return sum
}

func (r matrices) product(a, b Matrix) Matrix {
	return r.Sum(system.Sum[Matrix]{Products: []system.Product[Matrix]{{Coefficient: 1, Left: a, Right: b}}})
}

// check requires matrices that commute and satisfy the equations.
func check(t *testing.T, f *field.Field, equations string, p Piece) {
	t.Helper()
	ring := matrices{upoly.NewQuotient(f, p.Q), len(p.One)}
	if x, y := p.Matrices[0], p.Matrices[1]; fmt.Sprint(ring.product(x, y)) != fmt.Sprint(ring.product(y, x)) {
		t.Errorf("%s: the matrices do not commute", equations)
	}
	for _, value := range must(system.Evaluate(t.Context(), equationsOf(f, equations), ring, p.Matrices)) {
		if len(slices.Concat(slices.Concat(value...)...)) > 0 {
			t.Errorf("%s: the matrices do not satisfy the equations", equations)
		}
	}
}

func TestGrowAndCanonical(t *testing.T) {
	for _, c := range []struct {
		equations string
		q         []int64
		want      string // the number of roots and the Hilbert function of each algebra
	}{
		{"x^3, x^2*y, x*y^2, y^3", []int64{0, 1}, "1 [1 2 3];"},
		{"y-x^2, y^3", []int64{0, 1}, "1 [1 1 1 1 1 1];"},
		{"(x^2+x+1)^2, y^2+y*(x^2+x+1)", []int64{1, 1, 1}, "2 [1 2 1];"},
		{"x^2*(x-1)^3, y^2", []int64{0, -1, 1}, "1 [1 2 1];1 [1 2 2 1];"},
		// The same dimension, but not the same shape.
		{"x^2*(x-1)^4, y^2, x*(x-1)^4*y+x^2*y", []int64{0, -1, 1}, "1 [1 2];1 [1 1 1 1];"},
		// The origin is not isolated.
		{"x*(x-1)^2, x*y", []int64{0, -1, 1}, "1 [1 1];"},
	} {
		for _, p := range []uint32{2, 998244353} {
			f, got := field.New(p), ""
			pieces := onAxis(t, f, c.equations, resolution.Residues(f, c.q), 20)
			for _, a := range must(Canonical(t.Context(), f, pieces, []uint32{1, 1})) {
				got += fmt.Sprint(a.Q.Degree(), " ", a.Hilbert, ";")
				pieces = append(pieces, a.Piece)
			}
			if got != c.want {
				t.Errorf("%s modulo %d: got %s, want %s", c.equations, p, got, c.want)
			}
			for _, piece := range pieces {
				check(t, f, c.equations, piece)
			}
		}
	}
}

func TestIdeal(t *testing.T) {
	f := field.New(101)
	a := must(Canonical(t.Context(), f, onAxis(t, f, "(x-3)^2-5*y, y^2", upoly.Poly{98, 1}, 9), []uint32{1, 0}))[0]
	// With z = x - 3, the basis is 1, y, z, z y, and the ideal is (y^2, z^2 - 5 y).
	if got := fmt.Sprint(a.Basis, a.Ideal); got != "[[0 0] [0 1] [1 0] [1 1]] [{[0 2] [[] [] [] []]} {[2 0] [[] [96] [] []]}]" {
		t.Errorf("got %s", got)
	}
}

// conjugate returns p in the basis changed by a random shear.
func conjugate(f *field.Field, p Piece, rng *rand.Rand) Piece {
	ring := matrices{upoly.NewQuotient(f, p.Q), len(p.One)}
	shear, back := ring.Sum(system.Sum[Matrix]{Constant: 1}), ring.Sum(system.Sum[Matrix]{Constant: 1})
	order, c := rng.Perm(ring.size), upoly.Random(f, ring.Degree(), rng)
	i, j := order[0], order[1]
	shear[i][j], back[i][j] = c, upoly.Neg(f, c)
	p.Matrices = mapAll(p.Matrices, func(m Matrix) Matrix { return ring.product(shear, ring.product(m, back)) })
	p.One = slices.Clone(p.One)
	p.One[i] = upoly.Add(f, p.One[i], ring.Mul(c, p.One[j]))
	return p
}

// Modulo 7, random entries are often zero divisors, so the pieces split anyhow.
func TestCanonicalIgnoresBasesAndSplitting(t *testing.T) {
	const equations = "(x^3-x)^2+y*x, y^2"
	f, rng, form := field.New(7), rand.New(rand.NewPCG(1, 1)), []uint32{3, 1}
	want := fmt.Sprint(must(Canonical(t.Context(), f, onAxis(t, f, equations, upoly.Poly{0, 6, 0, 1}, 9), form)))
	for range 20 {
		pieces := slices.Concat(onAxis(t, f, equations, upoly.Poly{1, 1}, 9), onAxis(t, f, equations, upoly.Poly{0, 6, 1}, 9))
		for range 30 {
			pieces = mapAll(pieces, func(p Piece) Piece { return conjugate(f, p, rng) })
		}
		if got := fmt.Sprint(must(Canonical(t.Context(), f, pieces, form))); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func TestCanonicalRefuses(t *testing.T) {
	f := field.New(101)
	pieces := onAxis(t, f, "(x^2-1)^2, y", upoly.Poly{100, 0, 1}, 9)
	if _, err := Canonical(t.Context(), f, pieces, []uint32{0, 1}); !errors.Is(err, resolution.ErrNotSeparating) {
		t.Errorf("a form that does not separate: %v", err)
	}
	pieces[0].Point[1] = upoly.Poly{1}
	if _, err := Canonical(t.Context(), f, pieces, []uint32{1, 0}); !errors.Is(err, errNotLocal) {
		t.Errorf("matrices of another point: %v", err)
	}
}

func BenchmarkGrowAndCanonical(b *testing.B) {
	f := field.New(998244353)
	for b.Loop() {
		must(Canonical(b.Context(), f, onAxis(b, f, "x^9+x*y^9, y^11-x^5*y^7", upoly.Poly{0, 1}, 200), []uint32{1, 0}))
	}
}
