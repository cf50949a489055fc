package roots

import (
	"context"
	"math/big"
	"sync"

	"github.com/geores/geores/internal/result"
)

// A numerator is the W of one coordinate. Of one that its component has deferred
// it keeps only the leading limbs, as long as those do.
type numerator struct {
	of       *Component
	variable int

	mu          sync.Mutex
	known       polynomial // perhaps without its coefs
	denominator *big.Int   // nil until the first fetch
}

// whole returns the polynomial with its coefficients, and its denominator.
func (n *numerator) whole(ctx context.Context) (polynomial, *big.Int, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	w, err := n.fetch(ctx)
	return w, n.denominator, err
}

func (n *numerator) fetch(ctx context.Context) (polynomial, error) {
	if n.denominator != nil && len(n.known.coefs) == len(n.known.sizes) {
		return n.known, nil
	}
	w, err := result.Numerator(ctx, *n.of, n.variable)
	if err != nil {
		return polynomial{}, err
	}
	if n.denominator == nil {
		if n.known, n.denominator = newPolynomial(w.Numerators), w.Denominator; result.Deferred(*n.of) {
			n.known.coefs = nil
		}
	}
	return polynomial{w.Numerators, n.known.sizes, n.known.blocks}, nil
}

// over is polynomial.over, with the denominator. That is nil if the numerator is zero.
func (n *numerator) over(ctx context.Context, x ball) (value ball, denominator *big.Int, err error) {
	n.mu.Lock()
	w, denominator := n.known, n.denominator
	n.mu.Unlock()
	if denominator != nil && len(w.coefs) < len(w.sizes) {
		if value, ok := w.overInLanes(x); ok {
			return value, denominator, nil
		}
	}
	if w, denominator, err = n.whole(ctx); err != nil || len(w.coefs) == 0 {
		return ball{}, nil, err
	}
	value, ok := w.overInLanes(x)
	if !ok { // nor will the leading limbs do at the other roots
		n.mu.Lock()
		n.known = w
		n.mu.Unlock()
		value = w.over(x)
	}
	return value, denominator, nil
}
