package roots

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

func poly(coefs ...int64) polynomial {
	xs := newIntegers(len(coefs))
	for i, c := range coefs {
		xs[i].SetInt64(c)
	}
	return newPolynomial(xs)
}

func bigPoly(coefs ...*big.Int) polynomial { return newPolynomial(coefs) }
func power(e int) *big.Int                 { return shifted(one, e) }
func minus(x *big.Int) *big.Int            { return new(big.Int).Neg(x) }

func productOf(factors ...polynomial) polynomial {
	f := poly(1)
	for _, g := range factors {
		f = f.times(g)
	}
	return f
}

// numeratorOf returns w and d with w/(d*q') = g at the roots of q.
func numeratorOf(q, g polynomial) ([]*big.Int, *big.Int) {
	w, d := g.times(q.derivative()).coefs, big.NewInt(1)
	for len(w) > q.degree() {
		top, by := w[len(w)-1], len(w)-len(q.coefs)
		w, d = w[:len(w)-1], bigint.Product(d, q.leading())
		for i := range w {
			if w[i] = bigint.Product(w[i], q.leading()); i >= by {
				w[i].Sub(w[i], bigint.Product(top, q.coefs[i-by]))
			}
		}
	}
	for len(w) > 0 && w[len(w)-1].Sign() == 0 {
		w = w[:len(w)-1]
	}
	return w, d
}

// solve returns the points (T, g(T) for each g) at the roots of the qs.
func solve(t testing.TB, all bool, precision int, qs []polynomial, gs ...polynomial) []Root {
	t.Helper()
	form := append([]*big.Int{one}, newIntegers(len(gs))...)
	components := make([]Component, len(qs))
	for i, q := range qs {
		c := &components[i]
		for _, g := range append([]polynomial{poly(0, 1)}, gs...) {
			w, d := numeratorOf(q, g)
			c.Q, c.W, c.Denominators = q.coefs, append(c.W, w), append(c.Denominators, d)
		}
	}
	set := NewSet(form, components)
	sites, err := set.Isolate(t.Context(), all)
	found := make([]Root, len(sites))
	for i := 0; i < len(sites) && err == nil; i++ {
		found[i], err = set.Enclose(t.Context(), sites[i], precision)
	}
	if err != nil {
		t.Fatal(err)
	}
	found = set.Arrange(found)
	checkBoxes(t, found, precision, qs)
	return found
}

func signAt(f polynomial, x *big.Rat) int { return f.homogeneous(x, f.degree()).Sign() }

// checkBoxes checks widths, and by exact signs that real boxes hold roots, in order.
func checkBoxes(t testing.TB, found []Root, precision int, qs []polynomial) {
	t.Helper()
	for i, root := range found {
		for _, c := range root.Box {
			sides, size := []Interval{c.Re, c.Im}, new(big.Rat)
			if root.Real {
				sides = sides[:1]
			}
			for _, side := range sides {
				size = slices.MaxFunc([]*big.Rat{size, new(big.Rat).Abs(side[0]), new(big.Rat).Abs(side[1])}, (*big.Rat).Cmp)
			}
			for _, side := range sides {
				width := new(big.Rat).Sub(side[1], side[0])
				if width.Sign() < 0 || width.Mul(width, rat(one, precision)).Cmp(size) > 0 {
					t.Fatalf("root %d: a side is too wide", i)
				}
			}
		}
		if x, q := root.Box[0].Re, qs[root.Component]; root.Real {
			if signAt(q, x[0])*signAt(q, x[1]) > 0 {
				t.Fatalf("root %d: q keeps its sign", i)
			}
			if i > 0 && (!found[i-1].Real || found[i-1].Box[0].Re[1].Cmp(x[0]) >= 0) {
				t.Fatalf("root %d is out of order, or overlaps", i)
			}
		}
	}
}

// sturm counts the real roots of a squarefree polynomial.
func sturm(f polynomial) (count int) {
	for a, b := f.coefs, f.derivative().coefs; len(b) > 0; {
		count += a[len(a)-1].Sign() * b[len(b)-1].Sign() * ((len(a) - len(b)) % 2)
		r, lead := slices.Clone(a), b[len(b)-1]
		for len(r) >= len(b) || len(r) > 0 && r[len(r)-1].Sign() == 0 {
			top, by := bigint.Product(r[len(r)-1], lead), len(r)-len(b)
			r = r[:len(r)-1]
			for i := range r {
				if r[i] = bigint.Product(r[i], bigint.Product(lead, lead)); by >= 0 && i >= by {
					r[i].Sub(r[i], bigint.Product(top, b[i-by]))
				}
			}
		}
		content := new(big.Int)
		for _, c := range r {
			content.GCD(nil, nil, content, c)
		}
		for i, c := range r {
			r[i] = minus(new(big.Int).Quo(c, content))
		}
		a, b = b, r
	}
	return count
}

func realCount(found []Root) int {
	return len(slices.DeleteFunc(slices.Clone(found), func(r Root) bool { return !r.Real }))
}

func exact(side Interval) bool { return side[0].Cmp(side[1]) == 0 }

func holds(side Interval, x *big.Rat) bool { return side[0].Cmp(x) <= 0 && x.Cmp(side[1]) <= 0 }

func TestRandomPolynomialsAgainstSturm(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		var factors []polynomial
		for range 1 + rng.IntN(4) {
			coefs, spread := newIntegers(2+rng.IntN(5)), 1+rng.IntN(200)
			for _, c := range coefs {
				c.Lsh(big.NewInt(2*rng.Int64N(1<<30)-1<<30+1), uint(rng.IntN(spread)))
			}
			factors = append(factors, newPolynomial(coefs))
		}
		q := productOf(factors...)
		found := solve(t, true, 1+rng.IntN(100), []polynomial{q}, poly(3, 0, 1))
		if realCount(found) != sturm(q) || len(found) != q.degree() {
			t.Fatalf("%v: %d roots, %d of them real, not %d", q.coefs, len(found), realCount(found), sturm(q))
		}
	}
}

func wilkinson(n int) polynomial {
	f := poly(1)
	for i := range n {
		f = f.times(poly(int64(-1-i), 1))
	}
	return f
}

// mignotte returns T^n - 2(2^bits T - 1)^2, with two roots very close to 2^-bits.
func mignotte(n, bits int) polynomial {
	coefs := newIntegers(n + 1)
	coefs[0], coefs[1], coefs[2], coefs[n] = big.NewInt(-2), power(bits+2), minus(power(2*bits+1)), one
	return newPolynomial(coefs)
}

func chebyshev(n int) polynomial {
	a, b := poly(1), poly(0, 1)
	for range n - 1 {
		next := b.times(poly(0, 2)).coefs
		for i, c := range a.coefs {
			next[i].Sub(next[i], c)
		}
		a, b = b, newPolynomial(next)
	}
	return b
}

func TestHardPolynomials(t *testing.T) {
	perturbed := wilkinson(20).times(bigPoly(power(23))).coefs
	perturbed[19].Sub(perturbed[19], one)
	pair := func(sign int64) polynomial { // (T-3)^2 + sign * 2^-1999
		return bigPoly(new(big.Int).Add(shifted(big.NewInt(9), 1999), big.NewInt(sign)), shifted(big.NewInt(-6), 1999), power(1999))
	}
	for _, c := range []struct {
		name           string
		q              polynomial
		real, rational int
	}{
		{"Wilkinson", wilkinson(60), 60, 60},
		{"Wilkinson, perturbed", newPolynomial(perturbed), 10, 0},
		{"Mignotte", mignotte(40, 50), 4, 0},
		{"Chebyshev", chebyshev(101), 101, 1},
		{"real roots 2^-1000 apart", pair(-1).times(poly(-2, 0, 1)), 4, 0},
		{"complex roots 2^-1000 apart", pair(1).times(poly(-2, 0, 1)), 2, 0},
		{"both, around a rational root", productOf(pair(1), pair(-1), poly(-3, 1)), 3, 1},
		{"long rational roots", productOf(bigPoly(minus(power(3000)), new(big.Int).Add(power(3000), one)), poly(-1, 1), poly(1, 1, 0, 1)), 3, 2},
		{"roots on the grid", productOf(poly(-40507, 1), poly(-3*40507, 2), poly(0, 1), poly(-5, 0, 1)), 5, 3},
		{"roots of unity", poly(append(append([]int64{-1}, make([]int64, 47)...), 1)...), 2, 2},
	} {
		found, rational := solve(t, true, 64, []polynomial{c.q}), 0
		for _, root := range found {
			if root.Real && exact(root.Box[0].Re) {
				rational++
			}
		}
		if len(found) != c.q.degree() || realCount(found) != c.real || rational != c.rational {
			t.Errorf("%s: %d roots, %d real, %d rational", c.name, len(found), realCount(found), rational)
		}
	}
}

func TestCoordinatesOfEverySize(t *testing.T) {
	// T = +-sqrt(2) / 2^1000, so that 2^3000 T^2 = 2^1001 and T^2 = 2^-1999.
	// Each is a point of any dyadic grid, and so would be on a cell's edge.
	q := bigPoly(big.NewInt(-1), zero, power(1999))
	found := solve(t, false, 10000, []polynomial{q}, bigPoly(zero, zero, power(3000)), poly(0, 0, 1))
	if len(found) != 2 {
		t.Fatalf("%d roots", len(found))
	}
	for _, root := range found {
		if !holds(root.Box[1].Re, rat(one, 1001)) || !holds(root.Box[2].Re, rat(one, -1999)) {
			t.Error("a coordinate is outside its box")
		}
	}
}

func TestZeroCoordinatesAreExact(t *testing.T) {
	vanishing := poly(-2, 0, 0, 7)
	tiny := bigPoly(new(big.Int).Add(shifted(big.NewInt(-3), 700), one), zero, power(700)) // 1 at the roots of T^2 - 3
	qs := []polynomial{productOf(vanishing, poly(-3, 0, 1)), poly(5, 0, 1)}
	found := solve(t, true, 64, qs, vanishing, tiny, poly(0))
	var pattern []string
	for _, root := range found {
		isZero := func(c Coordinate) bool { return exact(c.Re) && c.Re[0].Sign() == 0 && (root.Real || exact(c.Im)) }
		pattern = append(pattern, fmt.Sprint(root.Component, isZero(root.Box[1]), holds(root.Box[2].Re, big.NewRat(1, 1)), isZero(root.Box[3])))
	}
	want := []string{
		"0 false true true", "0 true false true", "0 false true true", // -sqrt(3), the cube root, sqrt(3)
		"0 true false true", "0 true false true", "1 false false true", "1 false false true",
	}
	if !slices.Equal(pattern, want) {
		t.Errorf("got %q", pattern)
	}
}

func TestComplexRootsAreInOrder(t *testing.T) {
	want := [][2]int64{{5, 0}, {-1, -1}, {-1, 1}, {0, -2}, {0, -1}, {0, 1}, {0, 2}, {3, -4}, {3, 4}}
	qs := []polynomial{productOf(poly(1, 0, 1), poly(25, -6, 1)), productOf(poly(4, 0, 1), poly(2, 2, 1), poly(-5, 1))}
	found := solve(t, true, 300, qs)
	if len(found) != len(want) {
		t.Fatalf("%d roots", len(found))
	}
	for i, root := range found {
		if x := root.Box[0]; !holds(x.Re, big.NewRat(want[i][0], 1)) || !root.Real && !holds(x.Im, big.NewRat(want[i][1], 1)) {
			t.Errorf("root %d is not %v", i, want[i])
		}
	}
}

func BenchmarkRoots(b *testing.B) {
	for _, c := range []struct {
		name string
		q    polynomial
		all  bool
	}{
		{"Chebyshev", chebyshev(500), false},
		{"Wilkinson", wilkinson(300), false},
		{"Mignotte", mignotte(500, 100), false},
		{"Mignotte/all", mignotte(100, 30), true},
	} {
		b.Run(c.name, func(b *testing.B) {
			set := NewSet([]*big.Int{one}, []Component{{Q: c.q.coefs}})
			for b.Loop() {
				if _, err := set.Isolate(b.Context(), c.all); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestHighDegreeWithFewTerms(t *testing.T) {
	coefs := newIntegers(5001)
	coefs[0], coefs[17], coefs[5000] = one, big.NewInt(-3), one
	sites, err := NewSet([]*big.Int{one}, []Component{{Q: coefs}}).Isolate(t.Context(), false)
	if err != nil || len(sites) != 2 { // by Descartes' rule at most two, and q(1) < 0
		t.Fatalf("%d roots, %v", len(sites), err)
	}
}

func TestNearRealPartsAreSortedAtAnyPrecision(t *testing.T) {
	// The roots are 1000 +- 500i and 1000.001 +- 100i.
	q := poly(1250000, -2000, 1).times(poly(1000001*1000001+1e10, -2000002000, 1e6))
	found := solve(t, true, 1, []polynomial{q})
	for i, want := range []int64{-500, 500, -100, 100} {
		if im, x := found[i].Box[0].Im, big.NewRat(want, 1); im[0].Cmp(x) > 0 || im[1].Cmp(x) < 0 {
			t.Errorf("root %d has its imaginary part in %v, want %d", i, im, want)
		}
	}
}

func TestPartsJoinToTheWhole(t *testing.T) {
	q := productOf(chebyshev(21), wilkinson(9), poly(1, 3), mignotte(11, 20), poly(7, 1, 1))
	set := NewSet([]*big.Int{one}, []Component{{Q: q.coefs}})
	for _, all := range []bool{false, true} {
		want, err := set.Isolate(t.Context(), all)
		if err != nil {
			t.Fatal(err)
		}
		for _, parts := range []int{0, 2, 5} {
			var sites []Site
			for part := range parts {
				some, err := set.IsolatePart(t.Context(), all, part, parts)
				if err != nil {
					t.Fatal(err)
				}
				sites = append(sites, some...)
			}
			if parts == 0 {
				sites = want // which joining leaves alone
			}
			if got, err := Join(sites, q.degree(), all); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%d parts, all %v: other sites, error %v", parts, all, err)
			}
		}
	}
}

func TestDeferredNumeratorsGiveTheSameBoxes(t *testing.T) {
	q := productOf(chebyshev(60), poly(-1, 3))
	held := Component{Q: q.coefs, Form: []*big.Int{one, zero, zero}}
	for _, g := range []polynomial{poly(0, 1), poly(-1, 0, 2), poly(0)} {
		w, denominator := numeratorOf(q, g)
		held.W, held.Denominators = append(held.W, zpoly.Trim(w)), append(held.Denominators, denominator)
	}
	deferred, lost := held, errors.New("lost")
	var failure error
	result.Defer(&deferred, func(ctx context.Context, i int) (result.Fractions, error) {
		w, _ := result.Numerator(ctx, held, i)
		return w, failure
	})
	sets := [2]*Set{NewSet(held.Form, []Component{held}), NewSet(held.Form, []Component{deferred})}
	sites, err := sets[1].Isolate(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	for _, precision := range []int{64, 1000, maxLaneBits + 1} {
		for _, site := range sites[len(sites)*3/5:][:2] {
			failure = lost
			if _, err := NewSet(held.Form, []Component{deferred}).Enclose(t.Context(), site, precision); !errors.Is(err, lost) {
				t.Fatalf("a lost numerator gives the error %v", err)
			}
			failure = nil
			want, _ := sets[0].Enclose(t.Context(), site, precision)
			if got, err := sets[1].Enclose(t.Context(), site, precision); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("precision %d: another box, error %v", precision, err)
			}
		}
		if kept := sets[1].components[0].w[0].known.coefs != nil; kept != (precision > maxLaneBits) {
			t.Errorf("precision %d: the coefficients are kept: %v", precision, kept)
		}
	}
}

func TestLongRationalRootsAreFound(t *testing.T) {
	want := new(big.Rat).SetFrac(new(big.Int).Add(power(2*guessBits), one), new(big.Int).Exp(big.NewInt(3), big.NewInt(guessBits), nil))
	q := productOf(bigPoly(minus(want.Num()), want.Denom()), poly(-2, 0, 1), poly(-3, 0, 1), poly(-6, 0, 1), poly(5, 7))
	found, err := rationalRoots(t.Context(), q)
	slices.SortFunc(found, (*big.Rat).Cmp)
	if err != nil || len(found) != 2 || found[0].Cmp(big.NewRat(-5, 7)) != 0 || found[1].Cmp(want) != 0 {
		t.Errorf("%d roots, or not the right ones; error %v", len(found), err)
	}
}
