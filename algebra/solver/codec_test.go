package solver

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/job/modular"
)

// Stored jobs depend on these bytes. A change to them needs a new codecVersion.
func TestEncodingsAreStable(t *testing.T) {
	options := Options{Engine: EngineKronecker, Local: true, RUR: true}
	plan, _ := survey(t, problem(t, Solve, options, "x;0;x^2*(2*x+1)"))
	plan.job = "job"
	plan.Advice = Advice{Lifts: []bool{true, false, false}, PrimeStep: 64, Exponent: 9, SolveWork: 2}
	data, _ := plan.MarshalBinary()
	expect(t, "plan", hex.EncodeToString(data), "01066a6f625c01000004000202020002010004020200020102040202041000020200000004000a0200020202060202040002060806020202020802040202000006020000800112808080808080808080010000000002020000")

	parsed, err := parseRoots(encodedRoots)
	expect(t, "roots", hex.EncodeToString(encodedRoots), "0102000202020202010002020002000000020100")
	expect(t, "parsed roots", fmt.Sprint(parsed, err), fmt.Sprint(someRoots, nil))
}

var (
	someRoots    = []Root{{Real: true, Box: []Coordinate{{Re: Interval{big.NewRat(-1, 2), big.NewRat(0, 1)}}}}}
	encodedRoots = encode(func(c *codec) { list(c, &someRoots, codeRoot) })
)

func parseRoots(data []byte) (roots []Root, err error) {
	err = decode(data, func(c *codec) { list(c, &roots, codeRoot) })
	return roots, err
}

func TestDamagedEncodingsAreRefusedOrHarmless(t *testing.T) {
	options := Options{Engine: EngineKronecker, Local: true, RUR: true}
	const text = "x,y;0;x^2+(y-1)^2-1, y-x^2"
	plan, _ := survey(t, problem(t, Solve, options, text))
	planData, _ := plan.MarshalBinary()
	for _, c := range []struct {
		data  []byte
		parse func([]byte) error
	}{
		{planData, func(data []byte) error { _, err := ParsePlan(data); return err }},
		{encodedRoots, func(data []byte) error { _, err := parseRoots(data); return err }},
	} {
		for i := range c.data {
			if c.parse(c.data[:i]) == nil {
				t.Fatalf("the first %d bytes of %d are accepted", i, len(c.data))
			}
			for _, b := range []byte{0, 1, 0x7e, 0xff} {
				damaged := slices.Clone(c.data)
				damaged[i] = b
				_ = c.parse(damaged) // must not panic
			}
		}
	}
}

func TestExactProductsMatchTheSchoolbook(t *testing.T) {
	seeds(t, 50, func(t *testing.T, rng *rand.Rand) {
		random := func() modular.Fractions {
			a := make([]int64, 1+rng.IntN(12))
			for i := range a {
				a[i] = []int64{0, 1, -1, 1<<63 - 1, -1 << 63, rng.Int64()}[rng.IntN(6)]
			}
			return modular.Fractions{Numerators: append(bigInts(a[1:]), big.NewInt(a[0]|1)), Denominator: one}
		}
		a, b := random(), random()
		want := slices.Repeat([]*big.Int{zero}, len(a.Numerators)+len(b.Numerators)-1)
		for i, x := range a.Numerators {
			for j, y := range b.Numerators {
				want[i+j] = new(big.Int).Add(want[i+j], product(x, y))
			}
		}
		expect(t, "product", (&exactPolynomials{zero}).mul(t.Context(), a, b).Numerators, fmt.Sprint(want))
	})
}
