package memory

import (
	"errors"
	"math"
	"testing"
)

func TestReserveAsksTheGuardAboutLargeSizes(t *testing.T) {
	full := errors.New("full")
	var asked []int64
	ctx := WithGuard(t.Context(), func(bytes int64) error {
		if asked = append(asked, bytes); bytes > 1<<30 {
			return full
		}
		return nil
	})
	for _, bytes := range []float64{0, negligible, 1 << 30} {
		if err := Reserve(ctx, bytes); err != nil {
			t.Errorf("%g bytes: %v", bytes, err)
		}
	}
	if err := Reserve(ctx, math.Inf(1)); !errors.Is(err, full) || !errors.As(err, new(*ShortError)) {
		t.Errorf("infinitely many bytes: %v", err)
	}
	if len(asked) != 2 || asked[1] != ceiling {
		t.Errorf("the guard was asked about %d", asked)
	}
	if err := Reserve(t.Context(), 1<<50); err != nil {
		t.Errorf("without a guard: %v", err)
	}
}
