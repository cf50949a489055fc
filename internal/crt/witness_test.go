package crt

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/job/modular"
)

func randomInteger(rng *rand.Rand, size int) *big.Int {
	data := make([]byte, size/8+1)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	x := new(big.Int).SetBytes(data)
	if x.Rsh(x, uint(8*len(data)-size)); rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

// randomRange draws n fractions whose denominator has no prime factor but 2 and 3.
func randomRange(rng *rand.Rand, n, numeratorBits, denominatorBits int) Range {
	r := Range{Denominator: new(big.Int).Exp(big.NewInt(6), big.NewInt(int64(denominatorBits*100/259)), nil)}
	for range n {
		r.Numerators = append(r.Numerators, randomInteger(rng, numeratorBits))
	}
	return r
}

func imageOf(r Range, prime uint32, exponent int) modular.Image {
	p := big.NewInt(int64(prime))
	modulus := new(big.Int).Exp(p, big.NewInt(int64(exponent)), nil)
	inverse := new(big.Int).ModInverse(r.Denominator, modulus)
	image := modular.Image{Prime: prime, Exponent: exponent, Digits: make([]uint32, exponent*len(r.Numerators))}
	var x, digit big.Int
	for i, n := range r.Numerators {
		x.Mod(x.Mul(x.Mod(n, modulus), inverse), modulus)
		for j := range exponent {
			x.QuoRem(&x, p, &digit)
			image.Digit(j)[i] = uint32(digit.Uint64())
		}
	}
	return image
}

func add(t testing.TB, w *Witness, image modular.Image) {
	t.Helper()
	if err := w.Add(SampleOf(image)); err != nil {
		t.Fatal(err)
	}
}

// gather adds the images that next gives until the witness has enough.
func gather(t testing.TB, w *Witness, limit int, next func(i int) modular.Image) (images []modular.Image) {
	t.Helper()
	for i := 0; !w.Enough(); i++ {
		if w.Bits() > limit {
			t.Fatalf("%d bits are not enough", w.Bits())
		}
		images = append(images, next(i))
		add(t, w, images[i])
	}
	return images
}

func checkRange(t testing.TB, got, want Range) {
	t.Helper()
	if len(got.Numerators) != len(want.Numerators) {
		t.Fatalf("%d coefficients, want %d", len(got.Numerators), len(want.Numerators))
	}
	for i, n := range got.Numerators {
		if new(big.Int).Mul(n, want.Denominator).Cmp(new(big.Int).Mul(want.Numerators[i], got.Denominator)) != 0 {
			t.Fatalf("coefficient %d is wrong", i)
		}
	}
}

func checkReconstruction(t *testing.T, w *Witness, images []modular.Image, want Range) {
	t.Helper()
	bound, _ := w.Bound()
	got, err := Reconstruct(t.Context(), images, bound, 0, len(want.Numerators))
	if err != nil {
		t.Fatal(err)
	}
	checkRange(t, got, want)
}

func TestWitnessNeedsFewBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ n, numerator, denominator, exponent int }{
		{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 5, 3, 1}, {1, 3000, 3000, 1}, {2, 900, 10, 2}, {3, 10, 900, 1}, {5, 60, 60, 1},
		{9, 0, 0, 1}, {200, 8000, 8000, 3}, {200, 4000, 0, 1}, {1300, 2000, 1800, 1}, {40000, 300, 300, 1},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			want, w, primes := randomRange(rng, c.n, c.numerator, c.denominator), NewWitness(c.n), NewPrimes(1, 1<<12)
			size := max(c.numerator+20, c.denominator)
			limit := size + max(size/max(sampleWidth(c.n), 1), c.denominator-c.numerator) + marginBits + 10
			images := gather(t, w, limit, func(i int) modular.Image { return imageOf(want, primes.At(i), c.exponent) })
			checkReconstruction(t, w, images, want)
		})
	}
}

// Few distinct values, of very unequal sizes, give relations at several scales.
func TestWitnessOnUnevenSections(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	small := []uint32{5, 7, 11, 13, 251, 65521, 1<<31 - 1}
	for trial := range 200 {
		want := randomRange(rng, 1+rng.IntN(1<<rng.IntN(10)), rng.IntN(3)*rng.IntN(40), rng.IntN(2)*rng.IntN(1500))
		n := len(want.Numerators)
		for range rng.IntN(8) {
			want.Numerators[rng.IntN(n)] = randomInteger(rng, rng.IntN(1500))
		}
		w, primes := NewWitness(n), NewPrimes(uint64(trial), 2)
		images := gather(t, w, 3200, func(i int) modular.Image {
			if trial%2 == 0 && i < len(small) {
				return imageOf(want, small[i], 1+rng.IntN(30))
			}
			return imageOf(want, primes.At(i), 1+rng.IntN(1<<(trial%7)))
		})
		checkReconstruction(t, w, images, want)
	}
}

func TestWitnessIsNotFooledByNoise(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{1, 3, 300, 40000} {
		w, primes := NewWitness(n), NewPrimes(2, 2)
		for i := range 1000 {
			s := Sample{Prime: primes.At(i), Exponent: 1}
			for range sampleWidth(n) {
				s.Digits = append(s.Digits, rng.Uint32N(s.Prime))
			}
			if err := w.Add(s); err != nil || w.relations.gap() > 20 {
				t.Fatalf("%d coefficients, prime %d: gap %g, error %v", n, i, w.relations.gap(), err)
			}
		}
	}
}

func TestWitnessNamesCorruptImages(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for trial := range 60 {
		want, w, primes := randomRange(rng, 1+trial, 1500, 1400), NewWitness(1+trial), NewPrimes(3, 2)
		bad, exponent := rng.IntN(4), 1+rng.IntN(12)
		next := func(i int) modular.Image {
			image := imageOf(want, primes.At(i), exponent)
			if i == bad {
				digit := &image.Digits[rng.IntN(len(image.Digits))]
				*digit = (*digit + 1) % image.Prime
			}
			return image
		}
		images := gather(t, w, 4000, next)
		if bound, _ := w.Bound(); !slices.Equal(bound.Corrupt, []uint32{primes.At(bad)}) {
			t.Fatalf("trial %d: corrupt %v, want %d", trial, bound.Corrupt, primes.At(bad))
		}
		w.Drop(primes.At(bad))
		more := gather(t, w, 4000, func(i int) modular.Image { return next(100 + i) })
		checkReconstruction(t, w, append(slices.Delete(images, bad, bad+1), more...), want)
	}
}

func TestWitnessRecoversFromLateCorruption(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for _, n := range []int{1, 2, 30, 700} {
		want, w, primes := randomRange(rng, n, 200, 200), NewWitness(n), NewPrimes(4, 2)
		good := imageOf(want, primes.At(0), 40)
		bad := imageOf(randomRange(rng, n, 9000, 0), primes.At(1), 150)
		add(t, w, good)
		add(t, w, bad)
		images := gather(t, w, 12000, func(i int) modular.Image { return imageOf(want, primes.At(2+i), 5) })
		checkReconstruction(t, w, append(images, good, bad), want)
	}
}

func TestWatchAgreesWithWitness(t *testing.T) {
	want, w, primes := randomRange(rand.New(rand.NewPCG(11, 12)), 100, 3000, 3000), NewWitness(100), NewPrimes(5, 2)
	images := []modular.Image{imageOf(want, primes.At(0), 50), imageOf(want, primes.At(1), 1)}
	add(t, w, images[0])
	add(t, w, images[1])
	watch, err := NewWatch(w.State(), 100)
	if err != nil {
		t.Fatal(err)
	}
	lift, sampler, exponent := imageOf(want, primes.At(1), 100), NewSampler(100, primes.At(1)), 1
	for !watch.Enough(sampler.Add(lift.Digit(exponent - 1))) {
		exponent++
	}
	add(t, w, imageOf(want, primes.At(1), exponent-2))
	if missing, known := w.Missing(); w.Enough() || known && missing > 60 {
		t.Fatalf("two digits early: enough %v, %d bits missing", w.Enough(), missing)
	}
	images = append(images, imageOf(want, primes.At(1), exponent))
	add(t, w, images[2])
	checkReconstruction(t, w, images, want)
}

func TestWatchFollowsInterleavedLifts(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	want, w, primes := randomRange(rng, 40, 20000, 20000), NewWitness(40), NewPrimes(7, 2)
	watch, err := NewWatch(nil, 40)
	if err != nil {
		t.Fatal(err)
	}
	var exponents [6]int
	for enough := false; !enough; {
		i := rng.IntN(len(exponents))
		exponents[i] += 1 + rng.IntN(2)*rng.IntN(3*minBlock)
		image := imageOf(want, primes.At(i), exponents[i])
		enough = watch.Enough(SampleOf(image))
		if add(t, w, image); enough && !w.Enough() || !enough && w.relations.gap() > marginBits+8 {
			t.Fatalf("exponents %v: the watch says %v at a gap of %g", exponents, enough, w.relations.gap())
		}
	}
}

func BenchmarkWitness(b *testing.B) {
	for _, c := range []struct{ n, digits int }{{200, 1200}, {5000, 110}, {25000, 600}, {2000, 17000}} {
		rng := rand.New(rand.NewPCG(1, 1))
		s := Sample{Prime: NewPrimes(1, 2).At(0), Exponent: c.digits}
		for range c.digits * sampleWidth(c.n) {
			s.Digits = append(s.Digits, rng.Uint32N(s.Prime))
		}
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			for b.Loop() {
				NewWitness(c.n).fold(s)
			}
		})
	}
}
