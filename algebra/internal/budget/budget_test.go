package budget

import (
	"errors"
	"math"
	"testing"
)

func TestInnerWorkCountsOutside(t *testing.T) {
	if !math.IsInf(Left(t.Context()), 1) || Spend(t.Context(), 1e300) != nil {
		t.Error("a plain context has a limit")
	}
	outer := With(t.Context(), 100)
	inner := With(outer, 30)
	if err := Spend(inner, 20); err != nil || Left(inner) != 10 || Left(outer) != 80 {
		t.Errorf("%v, with %g and %g left", err, Left(inner), Left(outer))
	}
	if err := Spend(inner, 11); !errors.Is(err, ErrSpent) || Left(outer) != 80 {
		t.Errorf("%v, with %g left", err, Left(outer))
	}
	if left := Left(With(outer, 1000)); left != 80 {
		t.Errorf("a generous inner budget has %g", left)
	}
}
