package worker

import (
	"cmp"
	"context"
	"crypto/rand"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/protocol"
)

// storagePatience is how long a task waits for an admin to make room on the
// coordinators' disks.
const storagePatience = time.Hour

// Config describes a worker. All but Profile may be left out. An error that
// lies in it wraps protocol.BadInput.
type Config struct {
	// Profile is the workers' folder, as geores init has made it.
	Profile string
	// Name must differ from that of every other worker; by default, it is the
	// host's with a random ending.
	Name string
	// Threads is the number of cores to use; by default, GOMAXPROCS.
	Threads int
	// MaxMemory bounds the heap of the whole process, in bytes; by default, most
	// of what the machine or the container has.
	MaxMemory int64
	// Drain, once it is closed, makes the worker finish the tasks in hand and stop.
	Drain <-chan struct{}
	// Version is shown in the cluster's status.
	Version string
	Log     *zap.Logger
}

// Run works until it has drained, or until ctx ends: then it gives the tasks in
// hand back. Either way it returns nil. It needs no coordinator to be up yet.
func Run(ctx context.Context, config Config) error {
	name := cmp.Or(config.Name, defaultName())
	p, err := profile.Load(config.Profile, profile.Worker)
	if err = cmp.Or(err, protocol.CheckName(name)); err != nil {
		return protocol.Errorf(protocol.BadInput, "%v", err)
	}
	working, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		select {
		case <-config.Drain:
			stop()
		case <-working.Done():
		}
	}()
	log := cmp.Or(config.Log, zap.NewNop()).Named(name)
	conn, err := p.Dial(working, log)
	if err != nil {
		if working.Err() != nil {
			err = nil
		}
		return err
	}
	defer conn.Close()
	blobs, err := store.New(conn, store.DefaultCache)
	if err != nil {
		return err
	}
	slots := cmp.Or(config.Threads, runtime.GOMAXPROCS(0))
	w, err := runner.Start(runner.Config{
		Name: name, Version: config.Version, Conn: conn, Store: blobs, Log: log,
		Slots: slots, Express: true, MaxMemory: config.MaxMemory, StoragePatience: storagePatience,
	})
	if err != nil {
		return err
	}
	defer w.Close()
	log.Info("working", zap.Int("threads", slots), zap.String("server", conn.ConnectedAddr()))
	<-working.Done()
	log.Info("draining")
	if w.Drain(ctx) != nil {
		log.Info("giving the tasks back")
	}
	return nil
}

// defaultName returns the host's name and an ending that tells its workers apart.
func defaultName() string {
	host, _ := os.Hostname()
	host = regexp.MustCompile(`^[A-Za-z0-9_-]{1,48}`).FindString(host)
	return cmp.Or(host, "worker") + "-" + strings.ToLower(rand.Text()[:6])
}
