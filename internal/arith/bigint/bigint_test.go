package bigint

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomInteger has at most size bits. Half the time it has long runs of equal bits.
func randomInteger(rng *rand.Rand, size int) *big.Int {
	data, runs, fill := make([]byte, size/8+1), rng.IntN(2) == 0, byte(0xff)
	for i := range data {
		if data[i] = byte(rng.Uint32()); runs {
			if rng.IntN(len(data)) < 2 {
				fill = ^fill
			}
			data[i] = fill
		}
	}
	x := new(big.Int).SetBytes(data)
	if x.Rsh(x, uint(8*len(data)-size)); rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

// randomSize is often at the edge of a transform's length.
func randomSize(rng *rand.Rand) int {
	if rng.IntN(3) == 0 {
		return 1<<(13+rng.IntN(5)) + 32*(rng.IntN(5)-2)
	}
	return rng.IntN(1 << (12 + rng.IntN(7)))
}

func TestMul(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		y := randomInteger(rng, randomSize(rng))
		factor := NewFactor(y)
		for _, x := range []*big.Int{randomInteger(rng, randomSize(rng)), randomInteger(rng, randomSize(rng)), y} {
			want, z := new(big.Int).Mul(x, y), new(big.Int)
			if Mul(z.Set(x), z, y).Cmp(want) != 0 || Mul(z.Set(y), x, z).Cmp(want) != 0 || factor.Mul(z.Set(x), z).Cmp(want) != 0 {
				t.Fatalf("wrong product of %d by %d bits", x.BitLen(), y.BitLen())
			}
		}
	}
}

func TestDivisor(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 200 {
		y := randomInteger(rng, randomSize(rng))
		if y.Sign() == 0 {
			continue
		}
		x := randomInteger(rng, y.BitLen()+randomSize(rng))
		if i%3 == 0 {
			x.Add(x.Mul(randomInteger(rng, randomSize(rng)), y), big.NewInt(rng.Int64N(3)-1))
		}
		d := NewDivisor(y)
		wantQ, wantR := new(big.Int).QuoRem(x, y, new(big.Int))
		q, r := new(big.Int).Set(x), new(big.Int)
		if d.QuoRem(q, r, q); q.Cmp(wantQ) != 0 || r.Cmp(wantR) != 0 || d.Mod(r.Set(x), r).Cmp(wantR.Mod(wantR, y)) != 0 {
			t.Fatalf("wrong division of %d by %d bits", x.BitLen(), y.BitLen())
		}
	}
}

func TestHalfGCD(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 400 {
		size := 1 + rng.IntN(1<<rng.IntN(14))
		a, b := randomInteger(rng, size), randomInteger(rng, size-rng.IntN(2)*rng.IntN(size))
		if a.Abs(a).Cmp(b.Abs(b)) < 0 {
			a, b = b, a
		}
		v, s, u := pair{new(big.Int).Set(a), new(big.Int).Set(b)}, newPair(1, 0), newPair(0, 1)
		halfGCD([]pair{v, s, u}, size/2)
		for row := range 2 {
			if x := new(big.Int).Mul(s[row], a); x.Add(x, new(big.Int).Mul(u[row], b)).Cmp(v[row]) != 0 {
				t.Fatalf("%d bits: the matrix does not give row %d", size, row)
			}
		}
		if v[1].BitLen() > size/2 || u[1].BitLen() > size/2+16 || new(big.Int).GCD(nil, nil, v[0], v[1]).Cmp(b.GCD(nil, nil, a, b)) != 0 {
			t.Fatalf("%d bits: a remainder of %d bits, a cofactor of %d, or a wrong gcd", size, v[1].BitLen(), u[1].BitLen())
		}
	}
}

func TestGCD(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, c := range [][3]int{{0, 0, 5}, {halfGCDBits, halfGCDBits, 5000}, {1, 1, 200000}, {400000, 900, 160000}, {90000, 80000, 110000}} {
		common := randomInteger(rng, c[2])
		x, y := Mul(new(big.Int), randomInteger(rng, c[0]), common), Mul(new(big.Int), randomInteger(rng, c[1]), common)
		if GCD(new(big.Int), x, y).Cmp(new(big.Int).GCD(nil, nil, x, y)) != 0 {
			t.Errorf("sizes %v: wrong gcd", c)
		}
	}
}

func TestTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		var runs []Run
		var constants []*big.Int // by digit
		var radices []uint32
		for range 1 + rng.IntN(20) {
			constant, some := randomInteger(rng, rng.IntN(1+100*len(runs))), make([]uint32, 1+rng.IntN(RunDigits))
			for k := range some {
				some[k] = 1<<31 - 1 - rng.Uint32N(2)*rng.Uint32N(1<<31-2)
			}
			run, modulus := CofactorRun(some)
			place := func(k int) *big.Int { return new(big.Int).Quo(modulus, big.NewInt(int64(some[k]))) }
			if rng.IntN(2) == 0 {
				some = slices.Repeat(some[:1], len(some))
				run, _ = PositionalRun(some[0], len(some))
				place = func(k int) *big.Int { return new(big.Int).Exp(big.NewInt(int64(some[0])), big.NewInt(int64(k)), nil) }
			}
			run.Constant = constant.Abs(constant)
			for k := range some {
				constants = append(constants, Mul(new(big.Int), constant, place(k)))
			}
			runs, radices = append(runs, run), append(radices, some...)
		}
		table, count, n := NewTable(runs), len(radices), 1+rng.IntN(20)
		weights, got, want := make([][]uint32, count-rng.IntN(2)*rng.IntN(count)), make([]big.Int, n), make([]big.Int, n)
		for k := range weights {
			weights[k] = make([]uint32, n+1)
			for i := range n {
				weights[k][i+1] = radices[k] - 1 - uint32(i%2)*rng.Uint32N(radices[k])
				want[i].Add(&want[i], new(big.Int).Mul(constants[k], big.NewInt(int64(weights[k][i+1]))))
			}
		}
		table.Combine(got, weights, 1)
		for i := range got {
			if got[i].Cmp(&want[i]) != 0 {
				t.Fatalf("%d digits: wrong combination %d", count, i)
			}
		}
	}
}

func TestDecimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	var xs []*big.Int
	around := func(base, exponent int64) {
		x := new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
		xs = append(xs, x, new(big.Int).Sub(x, one), new(big.Int).Not(x))
	}
	for _, e := range []int64{0, 1, 15, 30, 120, chunkDigits, chunkDigits + 68, 2 * chunkDigits, 3 * chunkDigits, 4*chunkDigits + 1} {
		around(10, e)
	}
	for _, e := range []int64{52, 64, chunkBits, maxDepth * 52, 2 * (chunkBits + 1), 4 * (chunkBits + 1)} {
		around(2, e)
	}
	for i := range 400 {
		xs = append(xs, randomInteger(rng, rng.IntN(2<<(18-i/22))))
	}
	want := make([]string, len(xs))
	for i, x := range xs {
		want[i] = x.String()
		if back, ok := ParseDecimal(want[i]); !ok || back.Cmp(x) != 0 {
			t.Fatalf("integer %d is misread", i)
		}
		if string(Decimals(xs[i : i+1])[0]) != want[i] {
			t.Fatalf("integer %d, of %d bits, is misprinted", i, x.BitLen())
		}
	}
	if string(bytes.Join(Decimals(xs), []byte(","))) != strings.Join(want, ",") || len(Decimals(nil)) > 0 {
		t.Error("the list is misprinted")
	}
	for _, text := range []string{"", "-", "+-1", "-+1", "1_0", "0x1", " 1", "1.0", "١"} {
		if _, ok := ParseDecimal(text); ok {
			t.Errorf("%q is accepted", text)
		}
	}
}

func BenchmarkArithmetic(b *testing.B) {
	for _, size := range []int{8000, 12000, 16000, 20000, 40000, 150000, 1000000} {
		rng := rand.New(rand.NewPCG(1, 1))
		dense := func(base int64, log float64) *big.Int {
			return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(float64(size)/log)-rng.Int64N(2)), nil)
		}
		x, y, z, r := dense(3, 1.585), dense(5, 2.322), new(big.Int), new(big.Int)
		factor, divisor, square := NewFactor(y), NewDivisor(y), new(big.Int).Mul(x, x)
		for _, c := range []struct {
			name string
			run  func()
		}{
			{"Mul", func() { Mul(z, x, y) }}, {"Factor", func() { factor.Mul(z, x) }}, {"big.Mul", func() { z.Mul(x, y) }},
			{"Divisor", func() { divisor.QuoRem(z, r, square) }}, {"big.QuoRem", func() { z.QuoRem(square, y, r) }},
			{"GCD", func() { GCD(z, x, y) }}, {"big.GCD", func() { z.GCD(nil, nil, x, y) }},
		} {
			b.Run(fmt.Sprintf("%d/%s", size, c.name), func(b *testing.B) {
				for b.Loop() {
					c.run()
				}
			})
		}
	}
}

func BenchmarkDecimals(b *testing.B) {
	for _, size := range []int{3000, 17000, 38000, 500000} {
		rng := rand.New(rand.NewPCG(1, 1))
		xs := make([]*big.Int, Batch)
		for i := range xs {
			xs[i] = randomInteger(rng, size)
		}
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				Decimals(xs)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*Batch), "ns/integer")
		})
	}
}
