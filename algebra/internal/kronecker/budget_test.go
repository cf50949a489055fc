package kronecker

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system"
)

func TestBudgetGoesByTheDegreesReached(t *testing.T) {
	// The factor that the inequation removes makes up nearly all of Bezout's bound.
	sys, err := system.Read("test", []byte("x^40*(x*y-1), x^40*(y^2-z), x*z+y-2, x != 0"))
	if err != nil {
		t.Fatal(err)
	}
	f, rng := field.New(998244353), rand.New(rand.NewPCG(1, 1))
	if found, err := Solve(budget.With(t.Context(), Cost(sys)/20), sys, f, rng); err != nil || found.Points() != 1 {
		t.Errorf("%d points, %v", found.Points(), err)
	}
	if _, err := Solve(budget.With(t.Context(), 1), sys, f, rng); !errors.Is(err, budget.ErrSpent) {
		t.Errorf("with no budget: %v", err)
	}
}
