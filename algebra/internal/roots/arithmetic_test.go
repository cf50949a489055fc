package roots

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/zpoly"
)

func TestHornerStaysWithinItsBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	random := func(bits int) *big.Int {
		x := new(big.Int)
		for range 1 + rng.IntN(bits)/60 {
			x.Lsh(x, 60).Add(x, big.NewInt(rng.Int64N(1<<61)-1<<60))
		}
		return x
	}
	for trial := range 200 {
		coefs := newIntegers(1 + rng.IntN(30+trial%3*70))
		for _, c := range coefs {
			c.Mul(random(900), big.NewInt(rng.Int64N(3)))
		}
		x := point{random(500), shifted(random(500), -1000*(trial%2)), 0}
		if trial%4 == 1 {
			x.im = zero
		}
		x.exp = rng.IntN(40) - 20 - x.below()
		want := realPoint(zero, 0)
		for _, c := range slices.Backward(coefs) {
			re, im := bigint.Product(want.re, x.re), bigint.Product(want.re, x.im)
			want = point{re.Sub(re, bigint.Product(want.im, x.im)), im.Add(im, bigint.Product(want.im, x.re)), want.exp + x.exp}.minus(realPoint(minus(c), 0))
		}
		err := max(want.below(), -5000) + 50 - rng.IntN(1500)
		if miss := newPolynomial(coefs).at(x, err).minus(want); miss.above() > err+1 {
			t.Fatalf("trial %d: off by 2^%d, not 2^%d", trial, miss.below(), err)
		}
	}
}

func TestTaylorShiftMatchesTheSchoolbook(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for n := 1; n < 300; n += 1 + n/4 {
		g, want := make([]big.Int, n), make([]big.Int, n)
		for i := range g {
			g[i].Sub(power(rng.IntN(600)), power(rng.IntN(600)))
			want[i].Set(&g[i])
		}
		for first := range n {
			for k := n - 2; k >= first; k-- {
				want[k].Add(&want[k], &want[k+1])
			}
		}
		if !slices.EqualFunc(taylorShift(g), want, func(a, b big.Int) bool { return a.Cmp(&b) == 0 }) {
			t.Fatalf("wrong for %d coefficients", n)
		}
	}
}

func TestExpansionsStayWithinTheirBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for trial := range 60 {
		f := newIntegers(1 + rng.IntN(90))
		for _, c := range f {
			c.Sub(power(rng.IntN(400)), power(rng.IntN(400))).Mul(c, big.NewInt(rng.Int64()))
		}
		depth := rng.IntN(200)
		v := interval{new(big.Int).Add(power(depth+16), big.NewInt(rng.Int64N(1<<16))), big.NewInt(1 + rng.Int64N(1<<16)), rng.IntN(7) - 19 - depth}
		// The exact expansion, over 2^(exp * len(f)).
		want := zpoly.Poly{}
		for i, c := range slices.Backward(f) {
			want = zpoly.Add(zpoly.Mul(want, zpoly.Poly{v.low, v.width}), zpoly.Poly{shifted(c, -v.exp*(len(f)-1-i))})
		}
		far := logAbove(realPoint(v.high(), v.exp), nothing)
		height, _ := newPolynomial(f).height(far)
		unit := height - rng.IntN(600)
		for _, got := range [][]big.Int{expand(f, v, far, unit), expandLong(f, v, far, unit)} {
			miss := new(big.Int)
			for k, c := range want {
				d := shifted(c, v.exp*(len(f)-1)-unit)
				if k < len(got) {
					d.Sub(d, &got[k])
				}
				miss.Add(miss, d.Abs(d))
			}
			if bound := len(f) * (2*len(f) + 2); miss.Cmp(big.NewInt(int64(bound))) > 0 {
				t.Fatalf("trial %d: off by %v units, not %d", trial, miss, bound)
			}
		}
	}
}

func TestHomogeneousValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for _, degree := range []int{0, 5, 63, 64, 130, 256, 333} {
		coefs, x := newIntegers(1+degree-rng.IntN(1+degree/2)), big.NewRat(rng.Int64N(200)-100, 1+rng.Int64N(5))
		want := new(big.Rat)
		for _, c := range slices.Backward(coefs) {
			want.Add(want.Mul(want, x), new(big.Rat).SetInt(c.SetInt64(rng.Int64()-1<<62)))
		}
		scale := new(big.Int).Exp(x.Denom(), big.NewInt(int64(degree)), nil)
		if got := new(big.Rat).SetFrac(newPolynomial(coefs).homogeneous(x, degree), scale); got.Cmp(want) != 0 {
			t.Errorf("degree %d at %v: wrong value", degree, x)
		}
	}
}
