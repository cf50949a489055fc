package matrix

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
)

var primes = []uint32{2, 3, 251, 1073479681, 2147483647}

func slowProduct(f *field.Field, a, b Dense) Dense {
	c := New(a.Rows, b.Cols)
	for i := range a.Rows {
		for k, x := range a.Row(i) {
			for j, y := range b.Row(k) {
				c.Row(i)[j] = f.Add(c.Row(i)[j], f.Mul(x, y))
			}
		}
	}
	return c
}

// slowProfile reports which rows are independent of those above them.
func slowProfile(f *field.Field, a Dense) []bool {
	a = a.Clone()
	independent := make([]bool, a.Rows)
	for i := range a.Rows {
		j := slices.IndexFunc(a.Row(i), func(c uint32) bool { return c != 0 })
		independent[i] = j >= 0
		for k := i + 1; j >= 0 && k < a.Rows; k++ {
			c := f.Mul(a.Row(k)[j], f.Inv(a.Row(i)[j]))
			for l, x := range a.Row(i) {
				a.Row(k)[l] = f.Sub(a.Row(k)[l], f.Mul(c, x))
			}
		}
	}
	return independent
}

func isZero(a Dense) bool {
	return !slices.ContainsFunc(a.Clone().Data, func(c uint32) bool { return c != 0 })
}

func TestProductMatchesDefinition(t *testing.T) {
	rng, ctx := rand.New(rand.NewPCG(1, 1)), parallel.WithWidth(t.Context(), 3)
	for _, p := range primes {
		f := field.New(p)
		for _, size := range [][3]int{{0, 3, 2}, {3, 0, 2}, {3, 2, 0}, {1, 70, 33}, {17, 5, 16}, {200, 30, 390}} {
			a, b := Random(f, size[0], size[1], rng), Random(f, size[1], size[2], rng)
			c, err := Product(ctx, f, a, b)
			if err != nil || !slices.Equal(c.Data, slowProduct(f, a, b).Data) {
				t.Errorf("p = %d, size %v: wrong product (%v)", p, size, err)
			}
		}
	}
}

func TestSpanMatchesGaussianElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 200 {
		f := field.New(primes[trial%len(primes)])
		rows, rank, cols := rng.IntN(70), rng.IntN(50), 1+rng.IntN(50)
		a := slowProduct(f, Random(f, rows, rank, rng), Random(f, rank, cols, rng))
		for range rows / 4 {
			copy(a.Row(rng.IntN(rows)), a.Row(rng.IntN(rows)))
		}
		span, reduced, cut := NewSpan(f, cols), a.Clone(), rng.IntN(rows+1)
		upper, _ := span.Add(t.Context(), reduced.Slice(0, cut))
		span = span.Clone()
		lower, _ := span.Add(t.Context(), reduced.Slice(cut, rows))
		independent := append(upper, lower...)
		if !slices.Equal(independent, slowProfile(f, a)) {
			t.Fatalf("trial %d: wrong rank profile", trial)
		}
		var kept []int
		for i := range rows {
			if independent[i] {
				kept = append(kept, i)
				copy(reduced.Row(i), a.Row(i))
				_ = span.Reduce(t.Context(), reduced.Slice(i, i+1))
			}
		}
		coordinates := New(rows, span.Rank())
		for i := range rows {
			span.Coordinates(coordinates.Row(i), reduced.Row(i), 0)
		}
		if !slices.Equal(slowProduct(f, coordinates, a.SelectRows(kept)).Data, a.Data) {
			t.Fatalf("trial %d: wrong coordinates", trial)
		}
		echelon, pivots := span.Echelon()
		if !slices.Equal(slowProduct(f, a.SelectColumns(pivots), echelon).Data, a.Data) || len(pivots) != len(kept) {
			t.Fatalf("trial %d: wrong echelon form", trial)
		}
		kernel, free := span.Orthogonal()
		if !isZero(slowProduct(f, a, kernel.Transpose())) || !slices.Equal(kernel.SelectColumns(free).Data, identity(cols-len(kept)).Data) {
			t.Fatalf("trial %d: wrong kernel", trial)
		}
	}
}

func TestInverse(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 100 {
		f, n := field.New(primes[trial%len(primes)]), 1+rng.IntN(40)
		a := Random(f, n, n, rng)
		inverse, ok, err := Inverse(t.Context(), f, a)
		if err != nil || ok == slices.Contains(slowProfile(f, a), false) {
			t.Fatalf("trial %d: invertible = %v (%v)", trial, ok, err)
		}
		if ok && !slices.Equal(slowProduct(f, a, inverse).Data, identity(n).Data) {
			t.Fatalf("trial %d: wrong inverse", trial)
		}
	}
}

// Whenever a Generator claims the full rank, its relations must hold among the
// vectors behind the sequence, however small the field.
func TestGeneratorFindsTrueRelations(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 150 {
		f := field.New(primes[trial%len(primes)])
		size, m, n := 1+rng.IntN(30), 1+rng.IntN(6), 1+rng.IntN(12)
		a, projection := Random(f, size, size, rng), Random(f, size, n, rng)
		limit := size/m + size/n + 4
		g, iterates := NewGenerator(f, m, n, limit), []Dense{Random(f, m, size, rng)}
		found := false
		for k := 0; k < limit && !found; k++ {
			if err := g.Read(t.Context(), slowProduct(f, iterates[k], projection)); err != nil {
				t.Fatal(err)
			}
			iterates = append(iterates, slowProduct(f, iterates[k], a))
			rank, margin := g.Rank()
			found = rank == size && margin > 0
		}
		if !found {
			if f.P > 1<<20 {
				t.Fatalf("trial %d: no relations after %d terms", trial, limit)
			}
			continue
		}
		relations, degrees := g.Relations()
		for r, d := range degrees {
			stacked := New((d+1)*m, size)
			for i := range d + 1 {
				stacked.Slice(i*m, (i+1)*m).Copy(iterates[d-i])
			}
			row := relations.Slice(r, r+1).Columns(0, stacked.Rows)
			if isZero(row) || !isZero(slowProduct(f, row, stacked)) {
				t.Fatalf("trial %d: relation %d is false", trial, r)
			}
		}
	}
}

func BenchmarkSpan(b *testing.B) {
	f := field.New(primes[3])
	for _, n := range []int{32, 512} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a, span := Random(f, n, n, rand.New(rand.NewPCG(1, 1))), NewSpan(f, n)
			for b.Loop() {
				span.Reset()
				_, _ = span.Add(b.Context(), a.Clone())
			}
		})
	}
}

func BenchmarkGenerator(b *testing.B) {
	const m, n, terms = 16, 32, 96
	f := field.New(primes[3])
	sequence := Random(f, terms*m, n, rand.New(rand.NewPCG(1, 1)))
	for b.Loop() {
		g := NewGenerator(f, m, n, terms)
		for k := range terms {
			_ = g.Read(b.Context(), sequence.Slice(k*m, (k+1)*m))
		}
	}
}

func identity(n int) Dense {
	a := New(n, n)
	for i := range n {
		a.Row(i)[i] = 1
	}
	return a
}
