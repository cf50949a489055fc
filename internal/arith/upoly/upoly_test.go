package upoly

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/geores/geores/internal/arith/field"
)

// The primes are tiny, small with some roots of unity, made for transforms, and
// the largest allowed.
var primes = []uint32{2, 3, 257, 998244353, 1<<31 - 1}

// The lengths lie on both sides of each cut-off.
var lengths = []int{0, 1, 2, 3, 8, 17, 32, 33, 64, 65, 130, 257, 600}

func forEachField(t *testing.T, test func(t *testing.T, f *field.Field, rng *rand.Rand)) {
	for _, p := range primes {
		t.Run(strconv.Itoa(int(p)), func(t *testing.T) { test(t, field.New(p), rand.New(rand.NewPCG(1, uint64(p)))) })
	}
}

func randomMonic(f *field.Field, degree int, rng *rand.Rand) Poly {
	return append(Random(f, degree, rng).Padded(degree), 1)
}

func same(t *testing.T, what string, got, want []uint32) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s: got %d coefficients %v.., want %d %v..", what, len(got), Poly(got).Low(8), len(want), Poly(want).Low(8))
	}
}

func slowMul(f *field.Field, a, b Poly) Poly {
	product := make([]uint32, len(a)+len(b))
	for i, x := range a {
		for j, y := range b {
			product[i+j] = f.Add(product[i+j], f.Mul(x, y))
		}
	}
	return Trim(product)
}

func slowRem(f *field.Field, a, b Poly) Poly {
	a = slices.Clone(a)
	for len(a) >= len(b) {
		c, top := f.Mul(a.Lead(), f.Inv(b.Lead())), a[len(a)-len(b):]
		for j, y := range b {
			top[j] = f.Sub(top[j], f.Mul(c, y))
		}
		a = Trim(a)
	}
	return a
}

func slowGCD(f *field.Field, a, b Poly) Poly {
	for len(b) > 0 {
		a, b = b, slowRem(f, a, b)
	}
	return Monic(f, a)
}

func slowResultant(f *field.Field, a, b Poly) uint32 {
	if len(a) == 0 || len(b) == 0 {
		return 0
	}
	if len(b) == 1 {
		return f.Pow(b[0], uint64(a.Degree()))
	}
	c := slowRem(f, a, b)
	result := f.Mul(f.Pow(b.Lead(), uint64(len(a)-len(c))), slowResultant(f, b, c))
	if a.Degree()*b.Degree()%2 == 1 {
		return f.Neg(result)
	}
	return result
}

func TestMulAndDivide(t *testing.T) {
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		for _, m := range lengths {
			for _, n := range lengths {
				a, b := Random(f, m, rng), Random(f, n, rng)
				product := slowMul(f, a, b)
				same(t, "product", Mul(f, a, b), product)
				same(t, "low product", MulLow(f, a, b, n), product.Low(n))
				if len(b) == 0 {
					continue
				}
				r := Random(f, b.Degree(), rng)
				quotient, remainder := DivRem(f, Add(f, product, r), b)
				same(t, "quotient", quotient, a)
				same(t, "remainder", remainder, r)
				same(t, "quotient alone", Div(f, Add(f, product, r), b), a)
				if b[0] != 0 {
					same(t, "series inverse", MulLow(f, b, SeriesInverse(f, b, m), m), Poly{1}.Low(m))
				}
			}
		}
	})
}

func TestUnbalancedProduct(t *testing.T) {
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		a, b := Random(f, 110, rng), Random(f, 2*unbalancedRatio*110+5, rng)
		same(t, "product", Mul(f, a, b), slowMul(f, a, b))
	})
}

func TestEuclid(t *testing.T) {
	shapes := [][3]int{{0, 0, 1}, {0, 5, 1}, {5, 0, 2}, {1, 1, 1}, {1, 6, 1}, {6, 1, 1}, {4, 8, 1}, {8, 4, 1}, {9, 9, 4}, {31, 30, 1},
		{1000, 1000, 1}, {1700, 1650, 1}, {900, 30, 1}, {30, 900, 1}, {700, 500, 400}}
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		for _, shape := range shapes {
			common := randomMonic(f, shape[2]-1, rng)
			a, b := Mul(f, common, Random(f, shape[0], rng)), Mul(f, common, Random(f, shape[1], rng))
			want, resultant := slowGCD(f, a, b), slowResultant(f, a, b)
			same(t, "gcd", GCD(f, a, b), want)
			inverse, alongside := InverseAndResultant(f, b, a)
			same(t, "resultant", []uint32{alongside}, []uint32{resultant})
			if resultant != 0 && len(a) > 1 {
				same(t, "inverse", Rem(f, Mul(f, inverse, b), a), Poly{1})
			}
		}
	})
}

func TestBerlekampMassey(t *testing.T) {
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		for _, n := range lengths {
			q, numerator := randomMonic(f, n, rng), Random(f, n, rng)
			for _, terms := range []int{2 * n, 2*n + 7} {
				sequence := MulLow(f, numerator.Reverse(n), SeriesInverse(f, q.Reverse(n+1), terms), terms).Padded(terms)
				same(t, "recurrence", BerlekampMassey(f, sequence), Div(f, q, GCD(f, q, numerator)))
			}
		}
		if m := BerlekampMassey(f, []uint32{0, 0, 0, 1}); m.Degree() != 4 {
			t.Fatalf("0, 0, 0, 1 has linear complexity 4, not %d", m.Degree())
		}
	})
}

func TestPoints(t *testing.T) {
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		for _, n := range lengths {
			xs := make([]uint32, min(n, int(f.P)))
			offset, want := f.Random(rng), make([]uint32, len(xs))
			a := Random(f, len(xs), rng)
			for i := range xs {
				xs[i] = f.Add(offset, uint32(i))
				want[i] = Evaluate(f, a, xs[i])
			}
			points := NewPoints(f, xs)
			same(t, "values", points.Evaluate(Add(f, a, Mul(f, a, points.Product()))), want)
			same(t, "interpolant", points.Interpolate(want), a)
		}
	})
}

func TestSquarefree(t *testing.T) {
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		for range 30 {
			a := Poly{1}
			for range rng.IntN(5) {
				a = Mul(f, a, Pow(f, randomMonic(f, rng.IntN(4), rng), 1+rng.IntN(12)))
			}
			product, previous := Poly{1}, 0
			for _, factor := range Squarefree(f, a) {
				if factor.Multiplicity <= previous || len(factor.Poly) < 2 {
					t.Fatalf("%v has the factor %v after multiplicity %d", a, factor, previous)
				}
				product, previous = Mul(f, product, Pow(f, factor.Poly, factor.Multiplicity)), factor.Multiplicity
			}
			same(t, "product of the factors", product, a)
			if !IsSquarefree(f, SquarefreePart(f, a)) {
				t.Fatalf("the factors of %v repeat a root", a)
			}
		}
	})
}

func TestQuotient(t *testing.T) {
	forEachField(t, func(t *testing.T, f *field.Field, rng *rand.Rand) {
		for _, n := range lengths {
			q := randomMonic(f, n, rng)
			r := NewQuotient(f, q)
			a, b, long := Random(f, n, rng), Random(f, n, rng), Random(f, 3*n, rng)
			ab, aa := slowRem(f, slowMul(f, a, b), q), slowRem(f, slowMul(f, a, a), q)
			as, bs := r.Transform(a), r.Transform(b)
			same(t, "remainder", r.Reduce(long), slowRem(f, long, q))
			same(t, "product", r.Mul(a, b), ab)
			same(t, "sum of products", r.Dot([]Spectrum{as, as}, []Spectrum{bs, as}), Add(f, ab, aa))
			same(t, "cube", r.Pow(a, 3), r.Mul(aa, a))

			g, form := Random(f, 20, rng), Random(f, n, rng).Padded(n)
			var composition Poly
			projection, power := make([]uint32, 20), r.Reduce(Poly{1})
			for i := range projection {
				composition = AddScaled(f, composition, power, g.Coefficient(i))
				projection[i] = f.Vec.Dot(form, power.Padded(n))
				power = r.Mul(power, a)
			}
			powers := r.Powers(a, 20)
			same(t, "composition", powers.Compose(g), composition)
			projections, _ := powers.ProjectAll(t.Context(), [][]uint32{form}, 20)
			same(t, "projection", projections[0], projection)
		}
	})
}

func TestTraceForm(t *testing.T) {
	f := field.New(257)
	roots := NewPoints(f, []uint32{1, 2, 3})
	same(t, "power sums of 1, 2, 3", NewQuotient(f, roots.Product()).TraceForm(), []uint32{3, 6, 14})
}

func BenchmarkOperations(b *testing.B) {
	for _, p := range primes[3:] {
		for _, n := range []int{30, 128, 1000, 10000} {
			f, rng := field.New(p), rand.New(rand.NewPCG(1, 1))
			q, x, y := randomMonic(f, n, rng), Random(f, n, rng), Random(f, n, rng)
			r, xs := NewQuotient(f, q), make([]uint32, n)
			for i := range xs {
				xs[i] = uint32(i)
			}
			spectrum, points := r.Transform(y), NewPoints(f, xs)
			run := func(name string, operation func()) {
				b.Run(name+"/"+strconv.Itoa(int(p))+"/"+strconv.Itoa(n), func(b *testing.B) {
					for b.Loop() {
						operation()
					}
				})
			}
			run("Mul", func() { Mul(f, x, y) })
			run("MulMod", func() { r.MulSpectra(r.Transform(x), spectrum) })
			run("InverseAndResultant", func() { InverseAndResultant(f, x, q) })
			run("InverseMod", func() { InverseMod(f, x, q) })
			run("Interpolate", func() { points.Interpolate(xs) })
		}
	}
}

func TestBorrow(t *testing.T) {
	for n := range 3000 {
		buffer := Borrow(n)
		if len(buffer) != n || 2*cap(buffer) > 3*n {
			t.Fatalf("asked for %d, got length %d and capacity %d", n, len(buffer), cap(buffer))
		}
		Recycle(buffer)
	}
}
