package field

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestArithmeticMatchesBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []uint32{2, 3, 251, 998244353, 1<<31 - 1} {
		f, modulus := New(p), big.NewInt(int64(p))
		expect := func(name string, got uint32, want *big.Int) {
			if want.Mod(want, modulus); uint64(got) != want.Uint64() {
				t.Fatalf("%s modulo %d gave %d, not %v", name, p, got, want)
			}
		}
		expect("FromInt", f.FromInt(math.MinInt64), big.NewInt(math.MinInt64))
		expect("Reduce", f.Reduce(math.MaxUint64), new(big.Int).SetUint64(math.MaxUint64))
		for range 300 {
			a, b, e := f.Random(rng), 1+rng.Uint32N(p-1), int64(rng.Uint64())
			x, y := big.NewInt(int64(a)), big.NewInt(int64(b))
			expect("Add", f.Add(a, b), new(big.Int).Add(x, y))
			expect("Sub", f.Sub(a, b), new(big.Int).Sub(x, y))
			expect("Neg", f.Neg(a), new(big.Int).Neg(x))
			expect("Mul", f.Mul(a, b), new(big.Int).Mul(x, y))
			expect("Inv", f.Inv(b), new(big.Int).ModInverse(y, modulus))
			expect("Pow", f.Pow(a, uint64(b)), new(big.Int).Exp(x, y, modulus))
			large := new(big.Int).Exp(big.NewInt(e), big.NewInt(rng.Int64N(40)), nil)
			quotient, ok := f.FromRat(new(big.Rat).SetFrac(large, y))
			if !ok {
				t.Fatalf("FromRat refused the denominator %d modulo %d", b, p)
			}
			expect("FromRat", f.Mul(quotient, b), large)
		}
		if _, ok := f.FromRat(big.NewRat(1, 7*int64(p))); ok {
			t.Errorf("FromRat divided by %d", p)
		}
	}
}

func TestInvAll(t *testing.T) {
	f, got := New(7), [3]uint32{}
	if !f.InvAll(got[:], []uint32{2, 3, 6}) || got != [3]uint32{4, 5, 6} {
		t.Errorf("got %v", got)
	}
	if f.InvAll(got[:], []uint32{2, 0, 6}) {
		t.Error("inverted zero")
	}
}

func TestIsPrime(t *testing.T) {
	// The second and third ranges start at strong pseudoprimes to several bases.
	for _, first := range []uint32{0, 25326001, 3215031751, 1<<31 - 2000, 1<<32 - 5001} {
		for n := first; n < first+5000; n++ {
			if IsPrime(n) != big.NewInt(int64(n)).ProbablyPrime(0) {
				t.Fatalf("wrong about %d", n)
			}
		}
	}
}
