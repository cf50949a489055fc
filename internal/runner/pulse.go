package runner

import (
	"cmp"
	"context"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/internal/machine"
	"github.com/geores/geores/internal/wire"
)

// previewDigits, and one task's more, fit a heartbeat.
const previewDigits = 4096

// pulse sends heartbeats and keeps the tasks alive. The latter does not depend
// on there being a leader.
func (w *Worker) pulse() {
	ticker := time.NewTicker(wire.Pulse)
	defer ticker.Stop()
	for heard := true; ; {
		ctx, cancel := context.WithTimeout(w.life, wire.Pulse)
		orders, err := w.config.Link.Beat(ctx, w.heartbeat())
		cancel()
		if err == nil {
			w.obey(orders)
			w.stand(orders.SetAside)
		} else if heard && w.life.Err() == nil {
			w.log.Warn("no leader hears this worker", zap.Error(err))
		}
		heard = err == nil
		select {
		case <-w.life.Done():
			return
		case <-w.nudge:
		case <-ticker.C:
			for _, r := range w.running() {
				r.Extend()
			}
		}
	}
}

func (w *Worker) heartbeat() wire.Heartbeat {
	beat := wire.Heartbeat{
		Version: w.config.Version, Knows: w.knows, Slots: w.config.Slots, Express: w.config.Express,
		Memory: w.memory.Load(), MaxMemory: cmp.Or(w.config.MaxMemory, machine.Memory()), Draining: w.taking.Err() != nil,
	}
	w.mu.Lock()
	beat.Declined, w.declined = w.declined, nil
	w.mu.Unlock()
	digits := 0
	for _, r := range w.running() {
		activity := wire.Activity{Task: r.Task, Stage: r.stage(), Elapsed: time.Since(r.began)}
		if digits < previewDigits { // the others wait for the next one
			if activity.Preview = r.preview.Swap(nil); activity.Preview != nil {
				digits += activity.Preview.Digits()
			}
		}
		beat.Running = append(beat.Running, activity)
	}
	return beat
}

func (w *Worker) progress(r *run) Progress {
	return func(section int, preview *wire.Batch) bool {
		if preview != nil {
			r.preview.Store(preview)
			w.beatSoon()
		}
		_, enough := r.enough.Load(section)
		return enough
	}
}

func (w *Worker) beatSoon() {
	select {
	case w.nudge <- struct{}{}:
	default:
	}
}

func (w *Worker) obey(orders wire.Orders) {
	for _, r := range w.running() {
		if slices.Contains(orders.Drop, r.Task) {
			r.stop(errDropped)
		}
		for _, lift := range orders.Enough {
			if lift.Task == r.Task {
				r.enough.Store(lift.Section, true)
			}
		}
	}
	if orders.RollCall {
		w.beatSoon()
	}
}

func (w *Worker) stand(setAside string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if setAside != "" && w.setAside == "" {
		w.log.Error("this worker is set aside", zap.String("reason", setAside))
	}
	w.setAside = setAside
}
