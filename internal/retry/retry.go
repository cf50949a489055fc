// Package retry spaces out the attempts at what may fail for a while.
package retry

import (
	"context"
	"time"
)

const (
	firstPause = 2 * time.Millisecond
	lastPause  = 500 * time.Millisecond
)

// A Backoff spaces out attempts. Its zero value starts with the shortest pause.
type Backoff struct{ pause time.Duration }

// Wait pauses twice as long as the last time, up to a limit, or until ctx ends.
func (b *Backoff) Wait(ctx context.Context) error {
	b.pause = min(max(2*b.pause, firstPause), lastPause)
	select {
	case <-time.After(b.pause):
	case <-ctx.Done():
	}
	return ctx.Err()
}
