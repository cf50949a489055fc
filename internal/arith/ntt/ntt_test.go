package ntt

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// horner returns the values of a at the points.
func horner(f *field.Field, a, points []uint32) []uint32 {
	values := make([]uint32, len(points))
	for i, x := range points {
		for _, c := range slices.Backward(a) {
			values[i] = f.Add(f.Mul(values[i], x), c)
		}
	}
	return values
}

// checkTransform reads the points off the transform of T, and checks that
// they are the n distinct roots of T^n - power and that forward evaluates there.
func checkTransform(t *testing.T, f *field.Field, n int, power uint32, forward func(dst, a []uint32)) (a, values []uint32) {
	t.Helper()
	rng, points := rand.New(rand.NewPCG(uint64(n), 2)), make([]uint32, n)
	forward(points, []uint32{0, 1})
	if len(slices.Compact(slices.Sorted(slices.Values(points)))) != n ||
		slices.ContainsFunc(points, func(x uint32) bool { return f.Pow(x, uint64(n)) != power }) {
		t.Fatalf("p = %d, n = %d: wrong points", f.P, n)
	}
	for _, length := range []int{0, n, n/2 + 1, n / 2} {
		a, values = f.RandomVector(rng, length), f.RandomVector(rng, n)
		forward(values, a)
		if !slices.Equal(values, horner(f, a, points)) {
			t.Fatalf("p = %d, n = %d: wrong values for %d coefficients", f.P, n, length)
		}
	}
	return a, values
}

func TestTransformsEvaluateAndInterpolate(t *testing.T) {
	for _, p := range []uint32{3, 257, P0, 1073479681} {
		f := field.New(p)
		plan := NewPlan(f)
		for n := 2; n <= min(MaxLen(p), 512); n *= 2 {
			a, values := checkTransform(t, f, n, 1, plan.ForwardPadded)
			plan.Inverse(values)
			if !slices.Equal(values, append(a, make([]uint32, n/2)...)) {
				t.Fatalf("p = %d, n = %d: Inverse does not undo Forward", p, n)
			}
			coset := NewCoset(f, n, p-2)
			a, values = checkTransform(t, f, n, f.Pow(p-2, uint64(n)), func(dst, a []uint32) { coset.ForwardPadded(vec.OneRow(dst), vec.OneRow(a)) })
			for half := range 2 {
				got := slices.Clone(a)
				coset.ForwardHalf(vec.OneRow(got), half)
				forward := slices.Equal(got, values[half*n/2:][:n/2])
				coset.InverseHalf(vec.OneRow(got), half)
				if !forward || !slices.Equal(got, a) {
					t.Fatalf("p = %d, n = %d: half %d of a coset is wrong", p, n, half)
				}
			}
		}
	}
}

func TestTripleBasisRecoversLargeNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	numbers := []*big.Int{new(big.Int), new(big.Int).Lsh(big.NewInt(1), TripleBits)}
	for range 40 {
		numbers = append(numbers, new(big.Int).Mul(big.NewInt(rng.Int64()), big.NewInt(rng.Int64N(1<<(TripleBits-63)))))
	}
	residues := func(f *field.Field) (row []uint32) {
		for _, x := range numbers {
			row = append(row, f.FromBig(x))
		}
		return row
	}
	var rows [][]uint32
	for _, plan := range Triple() {
		if MaxLen(plan.Field.P) < TripleLen || !field.IsPrime(plan.Field.P) {
			t.Fatalf("%d does not serve", plan.Field.P)
		}
		rows = append(rows, residues(plan.Field))
	}
	TripleBasis().Digits(rows)
	for _, p := range []uint32{2, 101, P1, 1<<31 - 1} {
		f, got := field.New(p), make([]uint32, len(numbers))
		f.Vec.Combine(got, TripleBasis().Radices(f), rows)
		if !slices.Equal(got, residues(f)) {
			t.Errorf("wrong residues modulo %d", p)
		}
	}
}

func BenchmarkForwardAndInverse(b *testing.B) {
	plan := Triple()[0]
	a := plan.Field.RandomVector(rand.New(rand.NewPCG(5, 6)), 1<<16)
	for b.Loop() {
		plan.Forward(a)
		plan.Inverse(a)
	}
}
