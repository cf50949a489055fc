package crt

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/modular"
)

func randomImage(rng *rand.Rand, prime uint32, exponent, n int) modular.Image {
	image := modular.Image{Prime: prime, Exponent: exponent, Digits: make([]uint32, n*exponent)}
	for i := range image.Digits {
		image.Digits[i] = prime - 1 - uint32(min(i%n, 1))*rng.Uint32N(prime)
	}
	return image
}

func TestCombinerMeetsEveryCongruence(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	primes := []uint32{1<<31 - 1, 2, 998244353, 3, 1<<30 - 35, 65521, 1<<30 + 3}
	for trial := range 150 {
		var images []modular.Image
		n, scale, longest := 1+rng.IntN(20), randomInteger(rng, rng.IntN(3000)), 1<<rng.IntN(7)
		if trial%50 == 0 {
			n, longest = 2, 2500
		}
		for _, p := range primes[:1+rng.IntN(len(primes))] {
			images = append(images, randomImage(rng, p, 1+rng.IntN(longest), n))
		}
		c, err := newCombiner(t.Context(), images, scale, 1+rng.IntN(2*longest))
		if err != nil {
			t.Fatal(err)
		}
		values := c.combine(0, n, new(workspace))
		for _, image := range images {
			p := big.NewInt(int64(image.Prime))
			modulus := new(big.Int).Exp(p, big.NewInt(int64(image.Exponent)), nil)
			for i := range values {
				x := new(big.Int)
				for j := image.Exponent - 1; j >= 0; j-- {
					x.Add(x.Mul(x, p), big.NewInt(int64(image.Digit(j)[i])))
				}
				if x.Mod(x.Sub(x.Mul(x, scale), &values[i]), modulus).Sign() != 0 || values[i].CmpAbs(c.modulus) >= 0 {
					t.Fatalf("trial %d: coefficient %d is wrong modulo %d", trial, i, p)
				}
			}
		}
	}
}

func TestRangesEnlargeAndJoin(t *testing.T) {
	want := randomRange(rand.New(rand.NewPCG(2, 3)), 300, 500, 500)
	for i, n := range want.Numerators {
		if i != 7 && i != 250 && i != 251 {
			n.Mul(n, big.NewInt(72))
		}
	}
	primes := NewPrimes(1, 2)
	images := []modular.Image{imageOf(want, primes.At(0), 1), imageOf(want, primes.At(1), 9), imageOf(want, primes.At(0), 14)}
	bound := Bound{Denominator: new(big.Int).Quo(want.Denominator, big.NewInt(72)), Bits: 505}
	var ranges []Range
	for _, ends := range [][2]int{{200, 300}, {0, 130}, {130, 130}, {130, 200}} {
		r, err := Reconstruct(parallel.WithWidth(t.Context(), 3), images, bound, ends[0], ends[1])
		if err != nil {
			t.Fatal(err)
		}
		ranges = append(ranges, r)
	}
	section := modular.Section{Groups: []int{100, 0, 200}}
	groups, err := Join(section, ranges)
	if err != nil {
		t.Fatal(err)
	}
	checkRange(t, Range{0, groups[0].Numerators, groups[0].Denominator}, Range{0, want.Numerators[:100], want.Denominator})
	checkRange(t, Range{0, groups[2].Numerators, groups[2].Denominator}, Range{0, want.Numerators[100:], want.Denominator})
	for _, bad := range [][]Range{ranges[1:], ranges[:3], append(ranges, ranges[0])} {
		if _, err := Join(section, bad); err == nil {
			t.Error("ranges with a hole or an overlap are joined")
		}
	}
}

func TestReconstructFailsCleanly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	want, prime := randomRange(rng, 5, 500, 500), NewPrimes(1, 2).At(0)
	bound := Bound{Denominator: want.Denominator, Bits: 500}
	expect := func(ctx context.Context, image modular.Image, end int, cause error) {
		t.Helper()
		if _, err := Reconstruct(ctx, []modular.Image{image, imageOf(want, 65521, 1)}, bound, 0, end); !errors.Is(err, cause) {
			t.Fatalf("error %v, want %v", err, cause)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expect(t.Context(), imageOf(want, prime, 20), 5, nil)
	expect(cancelled, imageOf(want, prime, 20), 5, context.Canceled)
	expect(t.Context(), imageOf(want, prime, 17), 5, ErrShort)
	expect(t.Context(), imageOf(want, prime, 20), 6, ErrInconsistent)
	expect(t.Context(), modular.Image{Prime: 7}, 5, ErrInconsistent)
	for i := range 5 * 20 {
		image := imageOf(want, prime, 20)
		image.Digits[i] ^= 1 << rng.IntN(32)
		expect(t.Context(), image, 5, ErrInconsistent)
	}
}

func TestResidues(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 3))
	for _, prime := range []uint32{5, 65521, 998244353, 1<<31 - 1} {
		r := randomRange(rng, 50, rng.IntN(3000), 100)
		r.Numerators[0], r.Numerators[1] = new(big.Int), new(big.Int).Not(power(2, 640))
		r.Numerators[2].Not(power(2, 640).Neg(power(2, 640)))
		if got, err := r.Residues(prime); err != nil || fmt.Sprint(got) != fmt.Sprint(imageOf(r, prime, 1).Digits) {
			t.Errorf("modulo %d: wrong residues, error %v", prime, err)
		}
		if _, err := r.Residues(3); !errors.Is(err, modular.ErrUnlucky) {
			t.Errorf("a prime that divides the denominator gives %v", err)
		}
	}
}

// BenchmarkReconstruct repeats two coefficients, as true images are slow to make.
func BenchmarkReconstruct(b *testing.B) {
	for _, c := range []struct{ n, size, exponent int }{
		{5000, 3000, 120}, {12800, 17000, 150}, {12800, 17000, 1}, {200, 32000, 300}, {5000, 38000, 300}, {256, 500000, 1000}, {256, 500000, 9000},
	} {
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			want, primes := randomRange(rand.New(rand.NewPCG(1, 1)), 2, c.size, c.size), NewPrimes(1, 2)
			var images []modular.Image
			for len(images)*c.exponent*29 < c.size+fullSlack {
				image := imageOf(want, primes.At(len(images)), c.exponent)
				digits := make([]uint32, c.n*c.exponent)
				for i := range digits {
					digits[i] = image.Digits[i/c.n*2+i%2]
				}
				image.Digits = digits
				images = append(images, image)
			}
			for b.Loop() {
				if _, err := Reconstruct(b.Context(), images, Bound{Denominator: want.Denominator, Bits: c.size}, 0, c.n); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*c.n), "ns/coefficient")
		})
	}
}
