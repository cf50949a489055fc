package lift

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

var (
	// ErrSingular says that the Jacobian loses rank at a root modulo p.
	ErrSingular = errors.New("the Jacobian is singular at a root")
	// ErrUnsuitable says that the prime has too few roots of unity, or that the
	// form is too large. Plain images are the way then.
	ErrUnsuitable = errors.New("the prime or the form is not suited to lifting")

	errNoLift = fmt.Errorf("%w: the roots modulo p are not images of roots", modular.ErrUnlucky)
)

// attempts bounds the retries of a random choice, each of which fails with a
// chance of about the number of roots over p.
const attempts = 4

// minParallelPoints is the size below which a digit is quicker than waking
// another core.
const minParallelPoints = 512

// PrimeStep returns the power of two that p - 1 must be a multiple of, to lift
// that many roots. Also p must be below 2^30.
func PrimeStep(degree int) uint32 { return uint32(2 * halfFor(degree)) }

// A Lifter yields the digits of one resolution.
type Lifter struct {
	*identities
	ring    *ring
	degree  int
	next    int // the number of the next digit
	limit   int
	form    *formIdentities
	modP    *channel
	carries *carries

	// The latest digit of each operand, by coefficients and by values.
	coefficients [][]uint32
	digit        []values

	// Constants, from digit 0.
	u                              values
	one, overU                     values // in Montgomery form; overU is rho^2/U
	denominators, overDenominators []uint32
	gradients                      []gradient
	// The digit of Q is toQ . reduced, and that of W_i is toW[i] . inputs,
	// where inputs is the reduced residuals, then the digits of U and Q.
	toQ []values
	toW [][]values

	residuals, inputs []values
	product           values // scratch
}

// New starts to lift res, a resolution of simple roots of the program's outputs
// in the given integer form, to at most the given number of digits.
func New(ctx context.Context, program *system.Program, res resolution.Resolution, form []int64, digits int, rng *rand.Rand) (*Lifter, error) {
	f, degree := res.Field, len(res.Q)-1
	points := int(PrimeStep(degree))
	if ntt.MaxLen(f.P) < points || !formFits(form, degree) {
		return nil, ErrUnsuitable
	}
	l := &Lifter{identities: newIdentities(program), ring: newRing(f, res.Q, rng), degree: degree, limit: digits}
	table := l.digits(f.P, digits)
	primes := carryPrimes(f.P, points, carryBits(f.P, degree, digits, table.weight()))
	if l.ring == nil || primes == nil {
		return nil, ErrUnsuitable
	}
	for _, sum := range l.sums {
		denominator := f.FromBig(sum.denominator)
		if denominator == 0 {
			return nil, fmt.Errorf("%w: %d divides a denominator", modular.ErrUnlucky, f.P)
		}
		l.denominators, l.overDenominators = append(l.denominators, denominator), append(l.overDenominators, f.Inv(denominator))
	}
	l.form = newFormIdentities(f, form, degree)
	if err := l.start(res); err != nil {
		return nil, err
	}
	if err := l.invert(ctx, rng); err != nil {
		return nil, err
	}
	c := newConvolution(l.identities, points)
	l.modP, l.carries = newChannel(c, f, table), newCarries(l.ring, c, table, primes)
	return l, nil
}

// start finds digit 0 of every operand, and the gradients.
func (l *Lifter) start(res resolution.Resolution) error {
	r := l.ring
	l.coefficients, l.digit = newRows(l.operands(), r.half), newRows(l.operands(), 2*r.half)
	l.residuals, l.product = newRows(len(l.sums), 2*r.half), r.zero()
	l.inputs = append(newRows(len(l.sums), 2*r.half), l.digit[operandU], l.digit[l.operandQ()])
	l.coefficients[l.operandQ()] = slices.Clone(res.Q)
	l.takeQ()
	for i, w := range res.W {
		copy(l.coefficients[l.operandW(i)], w)
		r.points.ForwardPadded(l.digit[l.operandW(i)], w)
	}
	l.u = slices.Clone(l.digit[operandU])
	if l.overU = r.inverse(l.u); l.overU == nil {
		return ErrSingular
	}
	l.one = r.mul(l.u, l.overU)
	l.gradients = make([]gradient, len(l.sums))
	for i := range l.sums {
		if !l.differentiate(i) {
			return errNoLift
		}
	}
	return nil
}

// invert prepares the linear solve. If y is Newton's correction of the
// numerators with U and Q held still, then modulo Q
//
//	dQ = -form . y - carries,   dW = y + v*dU + g*dQ,
//
// where v = W/U are the coordinates, and g = (W' - v*U')/U their derivatives.
func (l *Lifter) invert(ctx context.Context, rng *rand.Rand) error {
	r, f := l.ring, l.ring.f
	newton, err := l.newtonMatrix(ctx, rng)
	if err != nil {
		return err
	}
	l.toQ = newRows(len(l.sums), 2*r.half)
	uPrime := r.valuesOf(upoly.Derivative(f, upoly.Trim(l.coefficients[operandU])))
	for i, row := range newton {
		for k, entry := range row {
			f.Vec.AddScaled(l.toQ[k], entry, f.FromInt(-l.form.form[i]))
		}
		v := r.mul(l.digit[l.operandW(i)], l.overU)
		g := r.valuesOf(upoly.Derivative(f, upoly.Trim(l.coefficients[l.operandW(i)])))
		f.Vec.Sub(g, g, r.mul(v, uPrime))
		l.toW = append(l.toW, append(row, v, r.mul(g, l.overU)))
	}
	return nil
}

// Next returns the next digit, from digit 0, of the coefficients of Q (but the
// leading one), W_1, ..., W_n. Every identity is checked at every digit. After
// an error the Lifter is spent.
func (l *Lifter) Next(ctx context.Context) ([]uint32, error) {
	if l.next == l.limit {
		return nil, errors.New("lift: more digits were asked for than announced")
	}
	if 2*l.ring.half < minParallelPoints {
		ctx = parallel.WithWidth(ctx, 1)
	}
	if l.next > 0 {
		if err := l.modP.anticipate(ctx, l.next-1, l.digit, l.residuals); err != nil {
			return nil, err
		}
		if err := l.carries.advance(ctx, l.next-1, l.coefficients, l.residuals); err != nil {
			return nil, err
		}
		if err := l.solveVariables(ctx); err != nil {
			return nil, err
		}
		if err := l.settleAll(ctx); err != nil {
			return nil, err
		}
	}
	q, w := l.coefficients[l.operandQ()], l.coefficients[l.operandW(0):][:l.variables]
	if !l.form.accept(q, w) {
		return nil, errNoLift
	}
	l.next++
	digit := append(make([]uint32, 0, (1+l.variables)*l.degree), q[:l.degree]...)
	for _, numerator := range w {
		digit = append(digit, numerator[:l.degree]...)
	}
	return digit, nil
}

// solveVariables finds the digits of Q, U and W that cancel the residuals.
func (l *Lifter) solveVariables(ctx context.Context) error {
	r := l.ring
	err := parallel.For(ctx, len(l.sums), func(_, i int) {
		copy(l.inputs[i], l.residuals[i])
		r.reduce(l.inputs[i], nil)
	})
	if err != nil {
		return err
	}
	q := l.coefficients[l.operandQ()]
	r.f.Vec.SumOfProducts(l.product, l.toQ, l.inputs)
	r.reduce(l.product, q[:l.degree])
	q[l.degree] = 0
	l.form.correct(q)
	l.takeQ()
	return parallel.For(ctx, l.variables, func(_, i int) {
		r.f.Vec.SumOfProducts(l.digit[l.operandW(i)], l.toW[i], l.inputs)
		r.reduce(l.digit[l.operandW(i)], l.coefficients[l.operandW(i)])
	})
}

// takeQ completes the digits of Q and U from the coefficients of the first.
func (l *Lifter) takeQ() {
	q, u := l.coefficients[l.operandQ()], l.coefficients[operandU]
	l.form.derive(u, q)
	if q[l.degree] == 0 {
		q = q[:l.degree] // short enough to skip a level
	}
	l.ring.points.ForwardPadded(l.digit[l.operandQ()], q)
	l.ring.points.ForwardPadded(l.digit[operandU], u)
}

// settleAll finds the digits of the gates, in order, and of every H.
func (l *Lifter) settleAll(ctx context.Context) error {
	var failed atomic.Bool
	settle := func(i int) {
		m, known := l.ring.f.Vec, l.inputs[i]
		m.SumOfProducts(known, l.gradients[i].derivatives, l.gradients[i].digits)
		m.Add(known, known, l.residuals[i])
		if !l.settle(i, known) {
			failed.Store(true)
		}
	}
	for gate := range l.gates {
		settle(gate)
	}
	if err := parallel.For(ctx, len(l.sums)-l.gates, func(_, i int) { settle(l.gates + i) }); err != nil {
		return err
	}
	if failed.Load() {
		return errNoLift
	}
	return nil
}

// settle solves known = denominator*U*z + Q*H, where U and Q are digit 0, for
// the digits of the gate z, if identity i has one, and of H. It spoils known,
// and reports whether there is a solution.
func (l *Lifter) settle(i int, known values) bool {
	r, m := l.ring, l.ring.f.Vec
	if i < l.gates {
		z := l.digit[l.operandGate(i)]
		m.Scale(z, known, l.overDenominators[i])
		r.reduce(z, nil)
		m.Mul(z, z, l.overU)
		r.reduce(z, l.coefficients[l.operandGate(i)])
		m.Mul(l.product, z, l.u)
		m.AddScaled(known, l.product, r.f.Neg(l.denominators[i]))
	}
	return r.divide(l.digit[l.operandH(i)], l.coefficients[l.operandH(i)], known)
}
