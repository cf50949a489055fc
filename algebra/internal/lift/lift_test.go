package lift

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

const testPrime = 998244353

var testForm = []int64{1, 2, -3}

// planted returns a system in x, y, z with the given number of roots, and its
// resolution modulo p. Behind a mix, x is a root of a random polynomial whose
// coefficients have that many decimals, y = (x^2+5)/7 and z = xy - 1/3.
func planted(t testing.TB, p uint32, degree, decimals int, more string) (*system.Program, resolution.Resolution) {
	t.Helper()
	f, rng := field.New(p), rand.New(rand.NewPCG(uint64(degree), uint64(decimals)))
	var terms []string
	var q upoly.Poly
	for i := range degree + 1 {
		c := big.NewInt(1 + rng.Int64N(9))
		for range decimals - 1 {
			c.Mul(c, big.NewInt(10)).Add(c, big.NewInt(rng.Int64N(10)))
		}
		if rng.IntN(2) == 0 {
			c.Neg(c)
		}
		terms, q = append(terms, fmt.Sprintf("%+d*x^%d", c, i)), append(q, f.FromBig(c))
	}
	program := read(t, "x,y,z\n0\na := "+strings.Join(terms, "")+",\nb := 7*y-x^2-5,\nc := z-x*y+1/3,\n"+
		"a + (y-0.25)*b, b + (x+z/5)*c, c"+more)
	ring := upoly.NewQuotient(f, upoly.Monic(f, q))
	x, y := ring.Reduce(upoly.Poly{0, 1}), ring.Reduce(upoly.Scale(f, upoly.Poly{5, 0, 1}, f.Inv(7)))
	z := upoly.Sub(f, ring.Mul(x, y), upoly.Poly{f.Inv(3)})
	res, err := resolution.FromCoordinates(ring, []uint32{1, 0, 0}, []upoly.Poly{x, y, z}).
		WithForm(context.Background(), resolution.Residues(f, testForm))
	if err != nil {
		t.Fatal(err)
	}
	return program, res
}

func read(t testing.TB, text string) *system.Program {
	t.Helper()
	s, err := system.Read("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s.Equations
}

// liftTo returns the coefficients of Q, W_1, ..., W_n modulo p^digits.
func liftTo(ctx context.Context, program *system.Program, res resolution.Resolution, form []int64, digits int) ([]*big.Int, error) {
	l, err := New(ctx, program, res, form, digits, rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		return nil, err
	}
	lifted, power := zeros((1+len(form))*res.Degree()), big.NewInt(1)
	for range digits {
		digit, err := l.Next(ctx, nil)
		if err != nil {
			return nil, err
		}
		for i, d := range digit {
			lifted[i].Add(lifted[i], new(big.Int).Mul(power, big.NewInt(int64(d))))
		}
		power.Mul(power, big.NewInt(int64(res.Field.P)))
	}
	return lifted, nil
}

func TestLiftedRootsSolveTheSystem(t *testing.T) {
	for _, c := range []struct {
		prime                    uint32
		degree, decimals, digits int
		more                     string
	}{
		{testPrime, 1, 1, 20, ""},
		{testPrime, 2, 3, 1, ""},
		{testPrime, 7, 2, 50, ""},
		{testPrime, 3, 2, 64, ""},
		{testPrime, 2, 5, 230, ""},      // several groups of channels
		{testPrime, 5, 150, 40, ""},     // coefficients longer than a block
		{testPrime, 3, 400, 9, ""},      // and than the lift
		{1073741441, 32, 30, 10, ""},    // the degree fills the transform; p is the first channel
		{536903681, 37, 6, 35, ""},      // a prime just above 2^29; the transform is truncated
		{testPrime, 6, 2, 18, ",a*z+b"}, // overdetermined
	} {
		program, res := planted(t, c.prime, c.degree, c.decimals, c.more)
		lifted, err := liftTo(t.Context(), program, res, testForm, c.digits)
		if err != nil {
			t.Fatalf("%+v: %v", c, err)
		}
		if err := substitute(program, res, testForm, lifted, c.digits); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
		last := lifted[len(lifted)-1]
		last.Add(last, new(big.Int).Exp(big.NewInt(int64(c.prime)), big.NewInt(int64(c.digits-1)), nil))
		if substitute(program, res, testForm, lifted, c.digits) == nil {
			t.Errorf("%+v: the oracle accepts a wrong top digit", c)
		}
	}
}

// Every digit of -1 is p - 1, which makes the sums and carries their largest.
func TestLargestDigits(t *testing.T) {
	const degree, digits = 32, 70
	text, q := "x^32", upoly.Poly(make([]uint32, degree+1))
	for i := range degree {
		text, q[i] = text+fmt.Sprintf("-x^%d", i), testPrime-1
	}
	q[degree] = 1
	f := field.New(testPrime)
	res := resolution.FromCoordinates(upoly.NewQuotient(f, q), []uint32{1}, []upoly.Poly{{0, 1}})
	lifted, err := liftTo(t.Context(), read(t, text), res, []int64{1}, digits)
	if err != nil {
		t.Fatal(err)
	}
	want := new(big.Int).Exp(big.NewInt(testPrime), big.NewInt(digits), nil)
	want.Sub(want, big.NewInt(1))
	for i, c := range lifted[:degree] {
		if c.Cmp(want) != 0 {
			t.Fatalf("coefficient %d is not -1", i)
		}
	}
}

func TestThreadsDoNotChangeTheDigits(t *testing.T) {
	program, res := planted(t, testPrime, minParallelPoints/2-3, 2, "")
	var results [2]string
	for i := range results {
		lifted, err := liftTo(parallel.WithWidth(t.Context(), 1+2*i), program, res, testForm, 18)
		if err != nil {
			t.Fatal(err)
		}
		results[i] = fmt.Sprint(lifted)
	}
	if results[0] != results[1] {
		t.Error("the digits differ")
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		name, more string
		prime      uint32
		want       error
	}{
		{"roots modulo p^2 only", fmt.Sprintf(",c+%d^2*x", testPrime), testPrime, modular.ErrUnlucky},
		{"not roots at all", ",c+1", testPrime, modular.ErrUnlucky},
		{"p in a denominator", fmt.Sprintf(",(x+y/%d)*c", testPrime), testPrime, modular.ErrUnlucky},
		{"no roots of unity", "", 1<<30 - 35, ErrUnsuitable},
		{"a small prime", "", 7681, ErrUnsuitable},
		{"a 31-bit prime", "", 2013265921, ErrUnsuitable},
	} {
		program, res := planted(t, c.prime, 4, 2, c.more)
		if _, err := liftTo(t.Context(), program, res, testForm, 5); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
	f := field.New(testPrime)
	res := resolution.FromCoordinates(upoly.NewQuotient(f, upoly.Poly{0, f.Neg(1), 1}), []uint32{1}, []upoly.Poly{{0, 1}})
	if _, err := liftTo(t.Context(), read(t, "x^3-x^2"), res, []int64{1}, 5); !errors.Is(err, ErrSingular) {
		t.Errorf("a double root: got %v", err)
	}
}

func BenchmarkLift(b *testing.B) {
	const digits = 100
	program, res := planted(b, testPrime, 250, 2, "")
	for b.Loop() {
		l, err := New(b.Context(), program, res, testForm, digits, rand.New(rand.NewPCG(1, 2)))
		for i := 0; i < digits && err == nil; i++ {
			_, err = l.Next(b.Context(), nil)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(Cost(program, res.Degree()).Work(digits)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "estimated-work/ns")
}
