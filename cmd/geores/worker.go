package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/protocol"
	"github.com/geores/geores/internal/protocol/profile"
	"github.com/geores/geores/internal/protocol/store"
	"github.com/geores/geores/internal/worker"
)

// storagePatience is how long a task waits for an admin to make room on the
// coordinators' disks.
const storagePatience = time.Hour

// echo is the time within which a second signal is the same one: supervisors
// such as timeout send it to the process and again to its group.
const echo = 300 * time.Millisecond

type workerCommand struct {
	daemon  daemonFlags
	name    string
	threads int
	memory  byteSize
	drain   time.Duration
}

func newWorker() *cobra.Command {
	var w workerCommand
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Lend this machine's cores to a cluster",
		Long: "A worker may join and leave at any time, and outlasts any outage of the coordinators.\n" +
			"On SIGTERM or Ctrl-C it finishes the tasks in hand; on a second, it gives them back.",
		Example: "  geores worker --profile cluster/worker --threads 8",
		GroupID: groupCluster,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return w.run(cmd.Context()) },
	}
	w.daemon.declare(cmd)
	flags := cmd.Flags()
	flags.IntVar(&w.threads, "threads", 0, "use at most `N` cores (default: all)")
	flags.Var(&w.memory, "max-memory", "use at most `SIZE`, such as 8G (default: most of the machine's)")
	flags.StringVar(&w.name, "name", "", "go by `NAME`, which no other worker has (default: the host's, and a random ending)")
	flags.DurationVar(&w.drain, "drain", 0, "after SIGTERM, give back the tasks that are not done in `TIME` (default: wait for all)")
	return cmd
}

func (w *workerCommand) run(ctx context.Context) error {
	p, err := w.daemon.load(profile.Worker)
	if err != nil {
		return err
	}
	if err := limitThreads(w.threads); err != nil {
		return err
	}
	name := cmp.Or(w.name, workerName())
	if err := protocol.CheckName(name); err != nil {
		return usageError{err}
	}
	hired, release := untilSignal(ctx)
	defer release()
	log := w.daemon.logger().Named(name)
	conn, err := p.Dial(hired, log)
	if err != nil {
		if hired.Err() != nil {
			err = nil
		}
		return err
	}
	defer conn.Close()
	blobs, err := store.New(conn, store.DefaultCache)
	if err != nil {
		return err
	}
	slots := runtime.GOMAXPROCS(0)
	hands, err := worker.Start(worker.Config{
		Name: name, Version: currentVersion(), Conn: conn, Store: blobs, Log: log,
		Slots: slots, Express: true, MaxMemory: int64(w.memory), StoragePatience: storagePatience,
	})
	if err != nil {
		return err
	}
	defer hands.Close()
	log.Info("working", zap.Int("threads", slots), zap.String("server", conn.ConnectedAddr()))
	<-hired.Done()
	w.leave(ctx, hands, log)
	return nil
}

// leave waits for the tasks in hand, until the time is up or another signal comes.
func (w *workerCommand) leave(ctx context.Context, hands *worker.Worker, log *zap.Logger) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer time.AfterFunc(echo, func() {
		again, release := untilSignal(ctx)
		<-again.Done()
		release()
		stop()
	}).Stop()
	if w.drain > 0 {
		defer time.AfterFunc(w.drain, stop).Stop()
	}
	log.Info("draining; a second signal gives the tasks back")
	if hands.Drain(ctx) != nil {
		log.Info("giving the tasks back")
	}
}

// workerName returns the host's name and an ending that tells its workers apart.
func workerName() string {
	host, _ := os.Hostname()
	host = regexp.MustCompile(`^[A-Za-z0-9_-]{1,48}`).FindString(host)
	return cmp.Or(host, "worker") + "-" + strings.ToLower(rand.Text()[:6])
}
