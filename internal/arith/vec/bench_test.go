package vec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// BenchmarkKernels reports products (for Add and Sub, sums) per nanosecond on
// data that fits the caches. GEORES_SIMD chooses the width.
func BenchmarkKernels(b *testing.B) {
	const n, terms, side, levels = 2048, 12, 384, 11
	m, rng := NewModulus(998244353), rand.New(rand.NewPCG(1, 1))
	row := func(n int) []uint32 { return randomRow(rng, n, uint64(m.P)) }
	square := func() Block { return Block{row(side * side), side, side, side} }
	dst, x, y, rows := row(n), row(n), row(2*n), slices.Collect(slices.Chunk(row(terms*n), n))
	product, left, right, twiddles := square(), square(), square(), m.NewTwiddles(x)
	digits, residues, moduli := randomRows(rng, side, 128, uint64(m.P)), randomRows(rng, side, 128, 1), slices.Repeat([]*Modulus{m}, side)
	carries := make([]uint64, 128)
	for _, kernel := range []struct {
		name     string
		products int
		run      func()
	}{
		{"Add", n, func() { m.Add(dst, x, y) }},
		{"Sub", n, func() { m.Sub(dst, x, y) }},
		{"Mul", n, func() { m.Mul(dst, x, y) }},
		{"Scale", n, func() { m.Scale(dst, x, 5) }},
		{"AddScaled", n, func() { m.AddScaled(dst, x, 5) }},
		{"Dot", n, func() { m.Dot(x, y) }},
		{"Combine", terms * n, func() { m.Combine(dst, x, rows) }},
		{"SumOfProducts", terms * n, func() { m.SumOfProducts(dst, rows, rows) }},
		{"MatMul", side * side * side, func() { m.MatMul(product, left, right) }},
		{"Split", levels * n / 2, func() { m.Split(OneRow(dst), twiddles, 0) }},
		{"Merge", levels * n / 2, func() { m.Merge(OneRow(dst), twiddles, 0) }},
		{"SplitShortRows", 5 * n / 2, func() { m.Split(Block{dst, n / 32, 32, 32}, twiddles, 0) }},
		{"ToResidues", side * side * 128, func() { ToResidues(moduli, residues, left, digits[1:], 0, 128) }},
		{"ToDigits", side * side * 128, func() { m.ToDigits(residues, digits, left, digits, 0, 128, carries) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			for b.Loop() {
				kernel.run()
			}
			b.ReportMetric(float64(kernel.products)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "products/ns")
		})
	}
}
