package runner

import (
	"context"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// pulse sends heartbeats and keeps the tasks alive. The latter does not depend
// on there being a leader.
func (w *Worker) pulse() {
	ticker := time.NewTicker(wire.Pulse)
	defer ticker.Stop()
	for heard := true; ; {
		ctx, cancel := context.WithTimeout(w.life, wire.Pulse)
		subject := wire.WorkerSubject(w.config.Name, wire.VerbHeartbeat)
		orders, err := protocol.Call[wire.Orders](ctx, w.config.Conn, subject, w.heartbeat())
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
				_ = r.message.InProgress() // at worst the task runs twice
			}
		}
	}
}

func (w *Worker) heartbeat() wire.Heartbeat {
	beat := wire.Heartbeat{
		Version: w.config.Version, Slots: w.config.Slots, Express: w.config.Express,
		Memory: w.memory.Load(), MaxMemory: w.config.MaxMemory, Draining: w.hiring.Err() != nil,
	}
	w.mu.Lock()
	beat.Declined, w.declined = w.declined, nil
	w.mu.Unlock()
	for _, r := range w.running() {
		beat.Running = append(beat.Running, wire.Activity{Task: r.Task, Stage: r.stage(), Elapsed: time.Since(r.began)})
	}
	return beat
}

func (w *Worker) beatSoon() {
	select {
	case w.nudge <- struct{}{}:
	default:
	}
}

// hear takes the orders that go to all workers.
func (w *Worker) hear(message *nats.Msg) {
	if message.Subject != wire.OrdersSubject {
		return // a stored message, which any role can have JetStream deliver here
	}
	var orders wire.Orders
	if err := protocol.Decode(message.Data, &orders); err != nil {
		w.log.Warn("orders refused", zap.Error(err))
		return
	}
	w.obey(orders)
}

func (w *Worker) obey(orders wire.Orders) {
	for _, r := range w.running() {
		if slices.Contains(orders.Drop, r.Task) {
			r.stop(errDropped)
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
