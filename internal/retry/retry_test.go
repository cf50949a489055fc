package retry

import (
	"context"
	"testing"
)

func TestPausesGrowUpToALimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var b Backoff
	if err := b.Wait(ctx); err != nil || b.pause != firstPause {
		t.Fatalf("the first pause is %v: %v", b.pause, err)
	}
	cancel()
	for range 20 {
		if b.Wait(ctx) == nil {
			t.Fatal("a pause outlasts its context")
		}
	}
	if b.pause != lastPause {
		t.Errorf("the last pause is %v", b.pause)
	}
}
