package faults

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

const (
	// While hasteFile is absent, an image of a long job takes pace. So the job
	// lasts through the faults, and leaves the cores to other tests.
	hasteFile = "haste"
	pace      = 700 * time.Millisecond
	// The prefixes of the names of long jobs, and of workers that lie about them.
	longPrefix = "long-"
	liarPrefix = "liar-"
)

// work is the life of a worker process of the cluster in dir.
func work(dir, name string) error {
	log := must(zap.NewDevelopment(zap.AddStacktrace(zap.PanicLevel), zap.IncreaseLevel(zap.InfoLevel)))
	_, err := startWorker(context.Background(), dir, name, log, func(_ context.Context, task wire.Task, image modular.Image) {
		if task.Kind == wire.Survey || !strings.HasPrefix(task.Job, longPrefix) {
			return
		}
		if strings.HasPrefix(name, liarPrefix) {
			last := &image.Digits[len(image.Digits)-1]
			*last = (*last + 1) % image.Prime
		}
		if _, err := os.Stat(filepath.Join(dir, hasteFile)); err != nil {
			time.Sleep(pace)
		}
	})
	if err != nil {
		return err
	}
	select {}
}

func startWorker(ctx context.Context, dir, name string, log *zap.Logger, inspect func(context.Context, wire.Task, modular.Image)) (stop func(), err error) {
	const cacheSize = 1 << 20 // small, so that lost objects are missed
	conn, err := must(profile.Load(filepath.Join(dir, "worker"), profile.Worker)).Dial(ctx, log)
	if err != nil {
		return nil, err
	}
	w, err := runner.Start(runner.Config{
		Name: name, Conn: conn, Store: must(store.New(conn, cacheSize)), Log: log,
		Express: true, StoragePatience: time.Hour, Inspect: inspect,
	})
	return func() { w.Close(); conn.Close() }, err
}
