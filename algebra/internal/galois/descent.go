package galois

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/perm"
	"github.com/geores/geores/algebra/internal/transitive"
	"github.com/geores/geores/internal/system/expr"
)

const (
	// cheapProof bounds the precision of a proof that is made unasked.
	cheapProof = 1 << 17
	// convincing is the precision at which a value is otherwise taken for an integer.
	convincing = 512
)

// errCoincidence says that every value that may be an integer may also be that of another coset.
var errCoincidence = errors.New("the values of an invariant coincide")

type descent struct {
	roots numbers
	// With root order[i] as point i, the Galois group lies in the group reached so far.
	order   perm.Perm
	types   [][]int
	rng     *rand.Rand
	certify bool
	proved  bool
}

// from returns the Galois group, given the alternating group if it is even, and else the symmetric one.
func (d *descent) from(ctx context.Context, top transitive.Group) (transitive.Group, error) {
	d.order = perm.Identity()
	u := top
	for i := 0; i < len(u.Maximal); i++ {
		s := u.Maximal[i]
		smaller := transitive.Get(u.Degree, s.Number)
		if !hasTypes(smaller.Group, d.types) {
			continue
		}
		coset, found, err := d.fixedCoset(ctx, u, smaller.Conjugate(s.Conjugator), s.Monomial)
		if err != nil {
			return u, err
		}
		if found {
			u, d.order, i = smaller, coset.After(s.Conjugator), -1
		}
	}
	return u, nil
}

// hasTypes reports whether h has an element of each cycle type.
func hasTypes(h *perm.Group, types [][]int) bool {
	missing := map[perm.Type]bool{}
	for _, lengths := range types {
		missing[perm.TypeOf(lengths)] = true
	}
	for a := range h.Elements() {
		if delete(missing, a.Type()); len(missing) == 0 {
			return true
		}
	}
	return false
}

// fixedCoset looks for an order of the roots that puts the Galois group in h.
// Where values coincide it replaces the roots by a random polynomial in them
// (Tschirnhaus). One of degree n-1 takes any values at the roots, so two cosets
// get the same value with a chance of at most the invariant's degree over the
// range of its coefficients, which grows with each try.
func (d *descent) fixedCoset(ctx context.Context, u transitive.Group, h *perm.Group, m perm.Monomial) (perm.Perm, bool, error) {
	r := relative{invariant: orbitSum(h.Orbit(m))}
	for a := range u.Cosets(h) {
		r.cosets = append(r.cosets, d.order.After(a))
	}
	for try, z := 1, d.roots; ; try++ {
		coset, found, err := d.simpleInteger(ctx, r, z)
		if !errors.Is(err, errCoincidence) {
			return coset, found, err
		}
		t := polynomial{{coefficient: big.NewInt(1), powers: []expr.Power{{Exponent: min(try+1, u.Degree-1)}}}}
		for e := range t.degree() {
			c := term{coefficient: big.NewInt(d.rng.Int64N(8<<min(try, 50)) - 4<<min(try, 50))}
			if e > 0 {
				c.powers = []expr.Power{{Exponent: e}}
			}
			t = append(t, c)
		}
		z = d.roots.mapped(t, u.Degree)
	}
}

func orbitSum(orbit []perm.Monomial) polynomial {
	f, one := make(polynomial, len(orbit)), big.NewInt(1)
	for k, m := range orbit {
		f[k].coefficient = one
		for i, e := range m {
			if e > 0 {
				f[k].powers = append(f[k].powers, expr.Power{Atom: expr.Atom(i), Exponent: int(e)})
			}
		}
	}
	return f
}

// A relative resolvent has a root for each coset: the value of the invariant,
// a sum of monomials of one degree, at the roots in that order.
type relative struct {
	invariant polynomial
	cosets    []perm.Perm
}

// simpleInteger looks for a coset whose value is an integer, and that of no other.
func (d *descent) simpleInteger(ctx context.Context, r relative, z numbers) (coset perm.Perm, found bool, err error) {
	estimates, err := r.estimate(ctx, z)
	if err != nil {
		return coset, false, err
	}
	candidates, err := r.integers(ctx, z, rough, estimates.mayBeIntegers())
	if err != nil {
		return coset, false, err
	}
	var undecided error
	for _, same := range candidates {
		if len(same) > 1 {
			undecided = errCoincidence
			continue
		}
		precision := estimates.proofPrecision(same[0])
		affordable := precision <= cheapProof || d.certify
		if !affordable {
			precision = convincing
		}
		confirmed, err := r.integers(ctx, z, precision, same)
		if err != nil || len(confirmed) > 0 {
			d.proved = d.proved && affordable
			return r.cosets[same[0]], err == nil, err
		}
	}
	return coset, false, undecided
}

// integers returns those of some cosets whose values are integers as far as a
// precision shows, in a list for each integer.
func (r relative) integers(ctx context.Context, z numbers, precision int, among []int) (lists [][]int, err error) {
	if len(among) == 0 {
		return nil, nil
	}
	value, err := r.invariant.on(ctx, z, precision)
	if err != nil {
		return nil, err
	}
	place, order := map[string]int{}, make([]int, perm.Points)
	for _, c := range among {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, j := range r.cosets[c] {
			order[i] = int(j)
		}
		if m := value(order).integer(precision); m != nil {
			key := m.Text(16)
			if _, seen := place[key]; !seen {
				place[key], lists = len(lists), append(lists, nil)
			}
			lists[place[key]] = append(lists[place[key]], c)
		}
	}
	return lists, nil
}

// estimates holds the value of each coset, over 2^scale, to within margin.
type estimates struct {
	values []complex128
	scale  int
	margin float64
}

// estimate evaluates in floating point, with the roots scaled into the unit disc.
// Each of the d factors of a term then adds less than 2^-50 to its error, and
// each of the t additions less than t 2^-50 to that of the sum.
func (r relative) estimate(ctx context.Context, z numbers) (estimates, error) {
	size, err := z.size(ctx)
	if err != nil {
		return estimates{}, err
	}
	values, err := z(ctx, rough)
	if err != nil {
		return estimates{}, err
	}
	d, t := r.invariant.degree(), len(r.invariant)
	var powers [perm.Points][perm.Points]complex128 // an exponent of the table is below the degree
	for i, v := range values {
		powers[i][1] = v.scaled(rough + size)
		for e := 2; e < perm.Points; e++ {
			powers[i][e] = powers[i][e-1] * powers[i][1]
		}
	}
	e := estimates{values: make([]complex128, len(r.cosets)), scale: size * d, margin: math.Ldexp(float64(t*(d+t)), -50)}
	for c := range r.cosets {
		var sum complex128
		for k := range r.invariant {
			product := complex(1, 0)
			for _, p := range r.invariant[k].powers {
				product *= powers[r.cosets[c][p.Atom]][p.Exponent]
			}
			sum += product
		}
		e.values[c] = sum
	}
	return e, nil
}

// mayBeIntegers returns the cosets that the estimates do not rule out.
func (e estimates) mayBeIntegers() (cosets []int) {
	// A multiple of 2^-scale is within 2^-60 of any number, if the scale is above 60.
	grid := math.Ldexp(1, min(e.scale, 60))
	for c, v := range e.values {
		if math.Abs(imag(v)) <= e.margin && math.Abs(real(v)-math.Round(real(v)*grid)/grid) <= e.margin {
			cosets = append(cosets, c)
		}
	}
	return cosets
}

// proofPrecision returns one at which a value that seems to be an integer m is so.
// It is then within 2^(2-precision) of m, and the other values are within three
// margins of where the estimates put them, as seen from m.
func (e estimates) proofPrecision(coset int) int {
	length := 0.0
	for _, v := range e.values {
		length += max(math.Log2(cmplx.Abs(v-e.values[coset])+3*e.margin)+float64(e.scale), 0)
	}
	return int(length) + rough
}
