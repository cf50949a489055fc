package upoly

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// Irreducibles returns the monic irreducible factors of a, which is not zero,
// in the order of Compare.
func Irreducibles(f *field.Field, a Poly) []Factor {
	var factors []Factor
	for _, power := range Squarefree(f, a) {
		for _, part := range DistinctDegrees(f, power.Poly) {
			for _, g := range part.Split(f) {
				factors = append(factors, Factor{g, power.Multiplicity})
			}
		}
	}
	slices.SortFunc(factors, func(a, b Factor) int { return Compare(a.Poly, b.Poly) })
	return factors
}

// Compare orders polynomials by degree, then by their coefficients from the top.
func Compare(a, b Poly) int {
	order := cmp.Compare(len(a), len(b))
	for i := len(a) - 1; i >= 0 && order == 0; i-- {
		order = cmp.Compare(a[i], b[i])
	}
	return order
}

// Roots returns the distinct roots in the field of a, which is not zero, in
// increasing order.
func Roots(f *field.Field, a Poly) []uint32 {
	if a.Degree() < 1 {
		return nil
	}
	linear := GCD(f, a, Sub(f, frobenius(NewQuotient(f, a)), Poly{0, 1}))
	var roots []uint32
	for _, g := range (EqualDegree{Product: linear, Degree: 1}).Split(f) {
		roots = append(roots, f.Neg(g[0]))
	}
	slices.Sort(roots)
	return roots
}

// FactorDegrees returns the degrees of the irreducible factors of the squarefree
// a, in increasing order: the cycle type of Frobenius's map on its roots.
func FactorDegrees(f *field.Field, a Poly) []int {
	var degrees []int
	for _, part := range DistinctDegrees(f, a) {
		degrees = append(degrees, slices.Repeat([]int{part.Degree}, part.Count())...)
	}
	return degrees
}

// An EqualDegree is a product of distinct monic irreducibles of one degree.
type EqualDegree struct {
	Product Poly
	Degree  int
}

// Count returns the number of factors.
func (e EqualDegree) Count() int { return e.Product.Degree() / e.Degree }

// frobenius returns T^p in the ring.
func frobenius(r *Quotient) Poly { return r.Pow(r.Reduce(Poly{0, 1}), uint64(r.f.P)) }

// DistinctDegrees sorts the irreducible factors of the squarefree a by increasing
// degree. One of degree d divides T^(p^i) - T^(p^j) exactly if d divides i - j, so
// l baby steps j and a giant step i cover l degrees with one gcd (Kaltofen and Shoup).
func DistinctDegrees(f *field.Field, a Poly) []EqualDegree {
	rest := Monic(f, a)
	n := rest.Degree()
	if n < 1 {
		return nil
	}
	ring, l := NewQuotient(f, rest), int(math.Sqrt(float64(n/2)))+1
	baby := []Poly{ring.Reduce(Poly{0, 1}), frobenius(ring)}
	for step := ring.Powers(baby[1], (l-1)*n); len(baby) <= l; {
		baby = append(baby, step.Compose(baby[len(baby)-1]))
	}
	giant, stride := baby[l], ring.Powers(baby[l], n/(2*l)*n)
	var parts []EqualDegree
	for done := 0; 2*(done+1) <= rest.Degree(); done += l {
		if done > 0 {
			giant = stride.Compose(giant)
		}
		product := Poly{1}
		for _, b := range baby[:l] {
			product = ring.Mul(product, Sub(f, giant, b))
		}
		found := GCD(f, rest, product)
		rest = Div(f, rest, found)
		for d := done + 1; len(found) > 1; d++ {
			if found.Degree() < 2*d {
				parts = append(parts, EqualDegree{found, found.Degree()})
				break
			}
			if g := GCD(f, found, Sub(f, giant, baby[done+l-d])); len(g) > 1 {
				parts, found = append(parts, EqualDegree{g, d}), Div(f, found, g)
			}
		}
	}
	if len(rest) > 1 {
		parts = append(parts, EqualDegree{rest, rest.Degree()})
	}
	return parts
}

// Split returns the factors, in the order of Compare, by the method of Cantor and
// Zassenhaus. Its random choices bear only on the time.
func (e EqualDegree) Split(f *field.Field) []Poly {
	if e.Count() == 0 {
		return nil
	}
	factors := e.split(f, nil, rand.New(rand.NewPCG(uint64(f.P), uint64(e.Degree))))
	slices.SortFunc(factors, Compare)
	return factors
}

// split is given a polynomial t that is a constant modulo each factor. It parts
// the factors at which a random shift of t is a square from the others.
func (e EqualDegree) split(f *field.Field, t Poly, rng *rand.Rand) []Poly {
	if e.Count() == 1 {
		return []Poly{e.Product}
	}
	ring := NewQuotient(f, e.Product)
	for t = ring.Reduce(t); len(t) <= 1; {
		t = e.trace(ring, Random(f, ring.n, rng))
	}
	for {
		character := ring.Pow(Add(f, t, Trim([]uint32{f.Random(rng)})), uint64(f.P/2))
		if g := GCD(f, e.Product, Sub(f, character, Poly{1})); len(g) > 1 && len(g) < len(e.Product) {
			left, right := EqualDegree{g, e.Degree}, EqualDegree{Div(f, e.Product, g), e.Degree}
			return append(left.split(f, t, rng), right.split(f, t, rng)...)
		}
	}
}

// trace returns the sum of h^(p^i) for i below the degree, by doubling.
func (e EqualDegree) trace(ring *Quotient, h Poly) Poly {
	if e.Degree == 1 {
		return h
	}
	f, first := ring.f, frobenius(ring)
	once := ring.Powers(first, 2*ring.n)
	sum, power := h, first // of k terms, and T^(p^k)
	for i := bits.Len(uint(e.Degree)) - 2; i >= 0; i-- {
		shift := ring.Powers(power, 2*ring.n)
		sum, power = Add(f, sum, shift.Compose(sum)), shift.Compose(power)
		if e.Degree>>i&1 == 1 {
			sum, power = Add(f, h, once.Compose(sum)), once.Compose(power)
		}
	}
	return sum
}
