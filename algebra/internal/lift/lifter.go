package lift

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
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
// that many roots. Also p must lie between 2^29 and 2^30.
func PrimeStep(degree int) uint32 { return uint32(2 * halfFor(degree)) }

// A Lifter yields the digits of one resolution.
type Lifter struct {
	*identities
	ring   *ring
	degree int
	next   int // the number of the next digit
	limit  int
	form   *formIdentities
	rest   *residuals

	// The latest digit of each operand, by coefficients and, but for the H, by values.
	coefficients, digit vec.Block
	// That of each identity's residual by values, and the same over rho modulo Q.
	residuals, reduced vec.Block

	// Constants, from digit 0.
	one, overU                     values // in Montgomery form; overU is rho^2/U
	denominators, overDenominators []uint32
	// What gives the digit of each operand but U: see solve.go.
	solution []linearForm
}

// New starts to lift res, a resolution of simple roots of the program's outputs
// in the given integer form, to at most the given number of digits.
func New(ctx context.Context, program *system.Program, res resolution.Resolution, form []int64, digits int, rng *rand.Rand) (*Lifter, error) {
	f, degree := res.Field, len(res.Q)-1
	points := int(PrimeStep(degree))
	if ntt.MaxLen(f.P) < points || f.P < 1<<29 || !formFits(form, degree) {
		return nil, ErrUnsuitable
	}
	l := &Lifter{identities: newIdentities(program), ring: newRing(f, res.Q, rng), degree: degree, limit: digits}
	if l.ring == nil {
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
	gradients, err := l.start(res)
	if err != nil {
		return nil, err
	}
	if err := l.prepare(ctx, gradients, rng); err != nil {
		return nil, err
	}
	l.rest = newResiduals(l.identities, f, degree, digits)
	return l, nil
}

// start finds digit 0 of every operand, and the gradients.
func (l *Lifter) start(res resolution.Resolution) ([]gradient, error) {
	r := l.ring
	l.coefficients, l.digit = newBlock(l.operands(), l.degree), newBlock(l.operandQ()+1, 2*r.half)
	l.residuals, l.reduced = newBlock(len(l.sums), 2*r.half), newBlock(len(l.sums), 2*r.half)
	copy(l.coefficients.Row(l.operandQ()), res.Q)
	l.form.derive(l.coefficients.Row(operandU), res.Q)
	for i, w := range res.W {
		copy(l.coefficients.Row(l.operandW(i)), w)
	}
	r.points.ForwardPadded(rowsOf(l.digit, 0, 1+l.variables), rowsOf(l.coefficients, 0, 1+l.variables))
	if l.overU = r.inverse(l.digit.Row(operandU)); l.overU == nil {
		return nil, ErrSingular
	}
	l.one = r.mul(l.digit.Row(operandU), l.overU)
	gradients := make([]gradient, len(l.sums))
	for i := range gradients {
		if !l.differentiate(i, &gradients[i]) {
			return nil, errNoLift
		}
	}
	return gradients, nil
}

// Next appends the next digit, from digit 0, of the coefficients of Q (but the
// leading one), W_1, ..., W_n. If there are more equations than variables, all
// are checked at every digit. After an error the Lifter is spent; if that is
// ErrUnsuitable or a *memory.ShortError, the digits so far are good.
func (l *Lifter) Next(ctx context.Context, digit []uint32) ([]uint32, error) {
	if l.next == l.limit {
		return nil, errors.New("lift: more digits were asked for than announced")
	}
	if 2*l.ring.half < minParallelPoints {
		ctx = parallel.WithWidth(ctx, 1)
	}
	if l.next > 0 {
		residual, err := l.rest.advance(ctx, l.coefficients)
		if err != nil {
			return nil, err
		}
		if err := l.solve(ctx, residual); err != nil {
			return nil, err
		}
	}
	q, w := l.coefficients.Row(l.operandQ()), rowsOf(l.coefficients, l.operandW(0), l.variables)
	if !l.form.accept(q, w) {
		return nil, errNoLift
	}
	l.next++
	digit = append(digit, q...)
	for i := range w.Rows {
		digit = append(digit, w.Row(i)...)
	}
	return digit, nil
}
