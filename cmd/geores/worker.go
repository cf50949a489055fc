package main

import (
	"cmp"
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/worker"
)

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
	if err := cmp.Or(w.daemon.named(profile.Worker), limitThreads(w.threads)); err != nil {
		return err
	}
	leaving, release := untilSignal(ctx)
	defer release()
	ctx, giveBack := context.WithCancel(ctx)
	defer giveBack()
	defer context.AfterFunc(leaving, func() {
		if w.drain > 0 {
			defer time.AfterFunc(w.drain, giveBack).Stop()
		}
		time.Sleep(echo)
		again, release := untilSignal(ctx)
		defer release()
		<-again.Done()
		giveBack()
	})()
	return blame(worker.Run(ctx, worker.Config{
		Profile: w.daemon.profile, Name: w.name, MaxMemory: int64(w.memory), Drain: leaving.Done(),
		Version: currentVersion(), Log: w.daemon.logger(),
	}))
}
