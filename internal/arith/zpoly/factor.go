package zpoly

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// A Factor is a primitive, squarefree polynomial with a positive leading
// coefficient, whose roots all have one multiplicity.
type Factor struct {
	Poly         Poly
	Multiplicity int
}

// Squarefree sorts the roots of a, which is not zero, by increasing multiplicity (Yun).
func Squarefree(a Poly) []Factor {
	var factors []Factor
	b := Primitive(a)
	c := Derivative(b)
	for multiplicity := 0; len(b) > 1; multiplicity++ {
		if g := GCD(b, c); len(g) > 1 {
			b, _ = Quo(b, g)
			c, _ = Quo(c, g)
			if multiplicity > 0 {
				factors = append(factors, Factor{g, multiplicity})
			}
		} else if multiplicity == 0 {
			return []Factor{{b, 1}}
		}
		c = Sub(c, Derivative(b))
	}
	return factors
}

// Irreducibles returns the factors of a, which is not zero, that are irreducible
// over Q, in the order of Compare. They are proved, and nothing in it is random.
func Irreducibles(ctx context.Context, a Poly) ([]Factor, error) {
	var factors []Factor
	if k := slices.IndexFunc(a, func(c *big.Int) bool { return c.Sign() != 0 }); k > 0 {
		factors, a = append(factors, Factor{Poly{zero, one}, k}), a[k:]
	}
	for _, power := range Squarefree(a) {
		found, err := splitDeflated(ctx, power.Poly)
		if err != nil {
			return nil, err
		}
		for _, g := range found {
			factors = append(factors, Factor{g, power.Multiplicity})
		}
	}
	slices.SortFunc(factors, func(a, b Factor) int { return Compare(a.Poly, b.Poly) })
	return factors, nil
}

// splitDeflated is splitSquarefree. A polynomial in T^l, as symmetries give, is
// first split as such, which leaves far smaller problems.
func splitDeflated(ctx context.Context, a Poly) ([]Poly, error) {
	l := 2
	for l <= degree(a) && (degree(a)%l != 0 || !Equal(inflate(deflate(a, l), l), a)) {
		l++
	}
	if l > degree(a) {
		return splitSquarefree(ctx, a)
	}
	coarse, err := splitDeflated(ctx, deflate(a, l))
	var factors []Poly
	for i := 0; i < len(coarse) && err == nil; i++ {
		var fine []Poly
		fine, err = splitSquarefree(ctx, inflate(coarse[i], l))
		factors = append(factors, fine...)
	}
	return factors, err
}

// deflate returns the coefficients of a at the powers of T^l.
func deflate(a Poly, l int) Poly {
	b := make(Poly, degree(a)/l+1)
	for i := range b {
		b[i] = a[i*l]
	}
	return b
}

// inflate returns a(T^l).
func inflate(a Poly, l int) Poly {
	b := slices.Repeat(Poly{zero}, degree(a)*l+1)
	for i, c := range a {
		b[i*l] = c
	}
	return b
}

// trialFields yields the prime fields in which polynomials are tried. The primes
// are large enough to keep most polynomials squarefree, and in no special class, as
// those that suit transforms would split cyclotomic factors to the end.
func trialFields(yield func(*field.Field) bool) {
	for p := uint32(1<<30 - 1); ; p -= 2 {
		if field.IsPrime(p) && !yield(field.New(p)) {
			return
		}
	}
}

// coprimeModulo tries to show, at one prime, that a and b have no common root.
func coprimeModulo(a, b Poly) (coprime bool) {
	for f := range trialFields {
		if f.FromBig(Lead(a)) != 0 {
			coprime = len(upoly.GCD(f, Mod(f, a), Mod(f, b))) == 1
			break
		}
	}
	return coprime
}

// A pattern is how a polynomial splits modulo a prime that keeps its degree and
// leaves it no root that is zero or multiple.
type pattern struct {
	field *field.Field
	parts []upoly.EqualDegree
}

// degrees returns the set, as bits, of the degrees of all products of factors.
func (p pattern) degrees() *big.Int {
	set, shifted := big.NewInt(1), new(big.Int)
	for _, part := range p.parts {
		for range part.Count() {
			set.Or(set, shifted.Lsh(set, uint(part.Degree)))
		}
	}
	return set
}

// count returns the number of factors of degree up to most.
func (p pattern) count(most int) (n int) {
	for _, part := range p.parts {
		if part.Degree <= most {
			n += part.Count()
		}
	}
	return n
}

// factors returns those of degree up to most, and the product of the others.
func (p pattern) factors(most int) []upoly.Poly {
	var factors []upoly.Poly
	rest := upoly.Poly{1}
	for _, part := range p.parts {
		if part.Degree <= most {
			factors = append(factors, part.Split(p.field)...)
		} else {
			rest = upoly.Mul(p.field, rest, part.Product)
		}
	}
	if len(rest) > 1 {
		factors = append(factors, rest)
	}
	return factors
}

// splitSquarefree factors a primitive, squarefree a with a(0) != 0.
//
// The patterns bound the degree of all true factors but the largest. Modular factors
// above that bound belong to the largest, and are lifted as one, at next to no cost.
// So the higher a is, and the dearer to lift, the more primes are worth trying.
func splitSquarefree(ctx context.Context, a Poly) ([]Poly, error) {
	const minTrials, maxTrials, bitsPerTrial = 3, 24, 400
	trials := min(minTrials+Height(a)/bitsPerTrial, maxTrials)
	most := degree(a) / 2
	possible := new(big.Int).Sub(new(big.Int).Lsh(one, uint(most+1)), one)
	var patterns []pattern
	for f := range trialFields {
		if ctx.Err() != nil || most == 0 {
			return []Poly{a}, ctx.Err()
		}
		// Patterns with many factors allow nearly every degree, so more of them are no use.
		hopeful := func(p pattern) bool { return p.count(most) <= 2*bits.Len(uint(len(a))) }
		if n := len(patterns); n >= trials || n >= minTrials && (most <= degree(a)/16 || !slices.ContainsFunc(patterns, hopeful)) {
			break
		}
		if image := Mod(f, a); len(image) == len(a) && image[0] != 0 && upoly.IsSquarefree(f, image) {
			p := pattern{f, upoly.DistinctDegrees(f, image)}
			patterns, most = append(patterns, p), possible.And(possible, p.degrees()).BitLen()-1
		}
	}
	slices.SortStableFunc(patterns, func(p, q pattern) int { return p.count(most) - q.count(most) })
	return newRecombination(a, patterns[0].field, patterns[0].factors(most), patterns[1].field).run(ctx)
}
