package coordinator_test

import (
	"context"
	"log"
	"os"
	"os/signal"

	"github.com/geores/geores/coordinator"
)

// A program that is one of a cluster's coordinators until Ctrl-C.
func ExampleRun() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := coordinator.Run(ctx, coordinator.Config{Profile: "cluster/coordinator-1", HTTP: "off"}); err != nil {
		log.Print(err)
	}
}
