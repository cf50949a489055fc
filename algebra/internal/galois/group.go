package galois

import (
	"context"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/perm"
	"github.com/geores/geores/algebra/internal/transitive"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

const (
	// smallSample primes leave most subgroups that do not hold the group without a cycle type.
	smallSample = 48
	// An element of the symmetric or alternating group of degree n has a cycle for
	// Jordan's theorem with a chance of about log 2 / log n, and of over 1/20 up to
	// degree 10,000. So largeSample primes leave such a group undetermined once in 10^7.
	largeSample = 320
)

// Of returns the group of f, which is irreducible and not constant, without its Form
// and Q. Unless certify is set, a proof that would take more than a second or so
// is left out. The result depends on the arguments alone.
func Of(ctx context.Context, f zpoly.Poly, certify bool) (result.Group, error) {
	n, rng := len(f)-1, generatorFor(f)
	if n <= 2 {
		return Cyclic(n), nil
	}
	types, err := cycleTypes(ctx, f, rng)
	if err != nil {
		return result.Group{}, err
	}
	large := slices.ContainsFunc(types, forcesAlternating)
	if !large && n > transitive.MaxDegree {
		return result.Group{CycleTypes: types, Grade: result.Proved}, nil
	}
	even, proved := false, true
	if !slices.ContainsFunc(types, isOdd) {
		if even, proved, err = hasSquareDiscriminant(ctx, f, rng, certify); err != nil {
			return result.Group{}, err
		}
	}
	if large {
		return largeGroup(n, even, proved), nil
	}
	d := descent{roots: rootsOf(f), types: types, rng: rng, certify: certify, proved: proved}
	g, err := d.from(ctx, transitive.Get(n, topNumber(n, even)))
	if err != nil {
		return result.Group{}, err
	}
	group := result.Group{Order: big.NewInt(int64(g.Order())), Label: transitive.Label(n, g.Number), Solvable: g.IsSolvable(), Grade: grade(d.proved)}
	for _, a := range g.Generators() {
		group.Generators = append(group.Generators, a.String())
	}
	return group, nil
}

// Cyclic returns the group of any irreducible polynomial of degree n over a finite field.
func Cyclic(n int) result.Group {
	g := result.Group{Order: big.NewInt(int64(n)), Solvable: true, Generators: []string{perm.Spell(perm.Range(0, n))}, Grade: result.Proved}
	if transitive.Count(n) > 0 {
		g.Label = transitive.Label(n, 1)
	}
	return g
}

// largeGroup returns the alternating or the symmetric group, of a degree above 4.
func largeGroup(n int, even, proved bool) result.Group {
	g, cycles := result.Group{Order: new(big.Int).MulRange(2, int64(n)), Grade: grade(proved)}, perm.SymmetricCycles(n)
	if even {
		g.Order, cycles = g.Order.Rsh(g.Order, 1), perm.AlternatingCycles(n)
	}
	for _, cycle := range cycles {
		g.Generators = append(g.Generators, perm.Spell(cycle))
	}
	if transitive.Count(n) > 0 {
		g.Label = transitive.Label(n, topNumber(n, even))
	}
	return g
}

func grade(proved bool) result.Grade {
	if proved {
		return result.Proved
	}
	return result.Probable
}

// topNumber returns the number of the alternating or the symmetric group.
func topNumber(n int, even bool) int {
	if even {
		return transitive.Count(n) - 1
	}
	return transitive.Count(n)
}

// generatorFor seeds the random choices by f: the answer is then the same every
// time, and yet no polynomial can be built to defeat them.
func generatorFor(f zpoly.Poly) *rand.Rand {
	h := fnv.New64a()
	for _, c := range f {
		h.Write(append(c.Bytes(), byte(c.Sign())))
	}
	return rand.New(rand.NewPCG(h.Sum64(), 0))
}

// cycleTypes returns the distinct cycle types at a sample of primes, which ends
// early if one of them forces the alternating group.
func cycleTypes(ctx context.Context, f zpoly.Poly, rng *rand.Rand) (types [][]int, err error) {
	left := largeSample
	if len(f)-1 <= transitive.MaxDegree {
		left = smallSample
	}
	// The cost of factoring grows with the length of the prime.
	for k, image := range images(f, 1<<16+rng.Uint32N(1<<16)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !upoly.IsSquarefree(k, image) {
			continue
		}
		lengths := upoly.FactorDegrees(k, image)
		slices.SortFunc(lengths, func(a, b int) int { return b - a })
		types = append(types, lengths)
		if left--; left == 0 || forcesAlternating(lengths) {
			break
		}
	}
	slices.SortFunc(types, func(a, b []int) int { return slices.Compare(b, a) })
	return slices.CompactFunc(types, slices.Equal), nil
}

// forcesAlternating is Jordan's theorem: a transitive group of degree n with a
// cycle of prime length between n/2 and n-2 holds the alternating group. A power
// of an element is such a cycle if its longest one is.
func forcesAlternating(lengths []int) bool {
	n, longest := sum(lengths), lengths[0]
	return 2*longest > n && longest < n-2 && field.IsPrime(uint32(longest))
}

func isOdd(lengths []int) bool { return (sum(lengths)-len(lengths))%2 == 1 }

func sum(lengths []int) (n int) {
	for _, l := range lengths {
		n += l
	}
	return n
}
