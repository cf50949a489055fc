package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEachIndexRunsOnceAndLanesNeverOverlap(t *testing.T) {
	const width, n = 7, 1000
	var busy [width]atomic.Bool
	runs := make([]int, n)
	err := For(WithWidth(t.Context(), width), n, func(lane, i int) {
		if busy[lane].Swap(true) {
			t.Errorf("lane %d is used twice at once", lane)
		}
		runtime.Gosched()
		runs[i]++
		busy[lane].Store(false)
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
		t.Errorf("%v, %v", runs, err)
	}
}

func TestALoopEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	runs := 0
	if err := For(ctx, 9, func(_, _ int) { runs++; cancel() }); runs != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d runs, %v", runs, err)
	}
}

func TestAPanicInAnotherLaneReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "fault" {
			t.Errorf("recovered %v", cause)
		}
	}()
	taken := make(chan struct{})
	_ = For(WithWidth(t.Context(), 2), 2, func(lane, _ int) {
		if lane == 1 {
			close(taken)
			panic("fault")
		}
		<-taken
	})
}
