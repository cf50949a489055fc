package proof

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

func integers(values ...int64) []*big.Int {
	xs := make([]*big.Int, len(values))
	for i, v := range values {
		xs[i] = big.NewInt(v)
	}
	return xs
}

func randomIntegers(rng *rand.Rand, count, bits int) []*big.Int {
	xs := make([]*big.Int, count)
	for i := range xs {
		bytes := make([]byte, 1+rng.IntN(bits/8+1))
		for k := range bytes {
			bytes[k] = byte(rng.Uint32() | 1)
		}
		if xs[i] = new(big.Int).SetBytes(bytes); rng.IntN(2) == 0 {
			xs[i].Neg(xs[i])
		}
	}
	return xs
}

func read(t testing.TB, variables, equations string) *system.System {
	t.Helper()
	s, err := system.Read("test", []byte(variables+"\n0\n"+equations))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// inX spells a polynomial.
func inX(f []*big.Int) string {
	terms := make([]string, len(f))
	for j, c := range f {
		terms[j] = fmt.Sprintf("(%v)*x^%d", c, j)
	}
	return "(" + strings.Join(terms, "+") + ")"
}

// graph returns the points (T, w/(d q')) and their two equations. Vanishes does
// not read the W of a variable that is the form.
func graph(q, w []*big.Int, d int64) (c Component, onX, onY string) {
	slope := make([]*big.Int, len(q)-1)
	for j := range slope {
		slope[j] = scaled(q[j+1], j+1)
	}
	c = Component{Q: q, W: [][]*big.Int{nil, w}, Denominators: integers(1, d), Form: integers(1, 0), Multiplicity: 1}
	return c, inX(q), fmt.Sprintf("(y*%s - 1/%d*%s)", inX(slope), d, inX(w))
}

func randomGraph(rng *rand.Rand, degree, bits int) (c Component, onX, onY string) {
	q := append([]*big.Int{one}, randomIntegers(rng, degree, bits)...)
	return graph(q, randomIntegers(rng, degree, bits), 1+rng.Int64N(1000))
}

// firstPrimes returns the product of those that a proof starts with.
func firstPrimes(count int) (primes []uint32, modulus *big.Int) {
	modulus = big.NewInt(1)
	for p := range transformPrimes {
		if len(primes) == count {
			break
		}
		primes, modulus = append(primes, p), scaled(modulus, int(p))
	}
	return primes, modulus
}

func TestMembersOfTheIdealVanishAndTheirNeighboursDoNot(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	_, modulus := firstPrimes(100)
	for range 30 {
		c, onX, onY := randomGraph(rng, 1+rng.IntN(20), 1+rng.IntN(300))
		member := fmt.Sprintf("(x*y - 2/7)^%d*%s + (y + 3x)*%s", rng.IntN(4), onX, onY)
		if err := c.Vanishes(t.Context(), read(t, "x,y", onX+","+onY+","+member).Equations); err != nil {
			t.Fatalf("%s: %v", member, err)
		}
		for _, change := range []string{"1", "x/3", modulus.String()} {
			if err := c.Vanishes(t.Context(), read(t, "x,y", member+"+"+change).Equations); !errors.Is(err, ErrNotZero) {
				t.Fatalf("%s + %s: %v", member, change, err)
			}
		}
	}
}

// The remainder of x^n by x - 2^40 is a multiple of every prime that the bound
// on the numerator alone would call for. Only the size of the quotient shows it.
func TestARemainderThatTheFirstPrimesDivide(t *testing.T) {
	const n, shift = 12, 40
	root := new(big.Int).Lsh(one, shift)
	_, modulus := firstPrimes(12)
	var f []*big.Int
	for rest := modulus; len(f) < n; rest = new(big.Int).Rsh(rest, shift) {
		f = append(f, new(big.Int).Mod(rest, root))
	}
	c, _, _ := graph([]*big.Int{new(big.Int).Neg(root), one}, nil, 1)
	if err := c.Vanishes(t.Context(), read(t, "x,y", inX(f)).Equations); !errors.Is(err, ErrNotZero) {
		t.Errorf("got %v", err)
	}
}

func TestAQuotientFarLargerThanItsNumerator(t *testing.T) {
	// (x^64 - 1)^40 has coefficients of 40 bits, its quotient by (x - 1)^40 of 240.
	c := Component{Q: integers(-1, 1), W: [][]*big.Int{{one}}, Denominators: integers(1), Form: integers(1)}
	program := read(t, "x", "(x^64 - 1)^40").Equations
	for c.Multiplicity = 39; c.Multiplicity <= 41; c.Multiplicity++ {
		if err := c.Vanishes(t.Context(), program); errors.Is(err, ErrNotZero) != (c.Multiplicity == 41) || err != nil && c.Multiplicity < 41 {
			t.Errorf("multiplicity %d: %v", c.Multiplicity, err)
		}
	}
}

func TestAHugeNumeratorIsDeclined(t *testing.T) {
	c, _, _ := randomGraph(rand.New(rand.NewPCG(2, 2)), 100, 100)
	if err := c.Vanishes(t.Context(), read(t, "x,y", "y^1000000 - 1").Equations); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestReductionAgreesWithDivision(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	ones := new(big.Int).Sub(new(big.Int).Lsh(one, 3*8*limbBytes*limbDepth), one)
	xs := append(randomIntegers(rng, 19, 60000), zero, ones)
	primes, _ := firstPrimes(batchPrimes - 11)
	var fields []*field.Field
	for _, p := range primes {
		fields = append(fields, field.New(p))
	}
	residues, err := newLimbs(xs).reduce(t.Context(), fields)
	for k, f := range fields {
		if err != nil || !slices.Equal(residues[k], residuesOf(f, xs)) {
			t.Fatalf("modulo %d: %v", f.P, err)
		}
	}
}

func TestHeightFromResidues(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, count := range []int{1, 7, leafPrimes + 5} {
		primes, _ := firstPrimes(count)
		xs := append(randomIntegers(rng, 70, 16*count), zero)
		var images [][]uint32
		for _, p := range primes {
			images = append(images, residuesOf(field.New(p), xs))
		}
		if got, err := newBasis(primes).height(t.Context(), images); err != nil || got != height(xs) {
			t.Errorf("%d primes: got %d and %v, want %d", count, got, err, height(xs))
		}
	}
}

func TestGridsInterpolate(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, p := range []uint32{998244353, 1000000007} { // with a long transform, and with none
		for _, size := range []int{1, 2, 3, 16, 100} {
			f := field.New(p)
			g, a := newGrid(f, size), upoly.Random(f, size, rng)
			if got := g.Interpolate(g.Evaluate(a)); !slices.Equal(got, a) {
				t.Errorf("modulo %d: %v came back as %v", p, a, got)
			}
		}
	}
}

func TestRankAgreesWithMinorsAtEachRoot(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(6, 6)), field.New(3)
	ring := upoly.NewQuotient(f, upoly.Poly{0, 2, 0, 1}) // every element is a root
	for range 200 {
		rows := make([][]upoly.Poly, 3)
		for i := range rows {
			rows[i] = []upoly.Poly{upoly.Random(f, 3, rng), upoly.Random(f, 3, rng)}
		}
		want := upoly.Poly{0, 2, 0, 1}
		for i, a := range rows {
			for _, b := range rows[:i] {
				want = upoly.GCD(f, want, upoly.Sub(f, upoly.Mul(f, a[0], b[1]), upoly.Mul(f, a[1], b[0])))
			}
		}
		if got, err := deficient(t.Context(), ring, rows, 2); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v and %v, want %v", got, err, want)
		}
	}
}

func BenchmarkVanishes(b *testing.B) {
	c, _, onY := randomGraph(rand.New(rand.NewPCG(7, 7)), 256, 4000)
	program := read(b, "x,y", "y*"+onY).Equations
	for b.Loop() {
		if err := c.Vanishes(b.Context(), program); err != nil {
			b.Fatal(err)
		}
	}
}
