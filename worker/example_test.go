package worker_test

import (
	"context"
	"log"
	"os"
	"os/signal"

	"github.com/geores/geores/worker"
)

// A program that lends two cores to a cluster. At Ctrl-C it finishes the tasks in hand.
func ExampleRun() {
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := worker.Run(context.Background(), worker.Config{Profile: "cluster/worker", Threads: 2, Drain: interrupted.Done()}); err != nil {
		log.Print(err)
	}
}
