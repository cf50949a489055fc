package coordinator_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"path/filepath"
	"testing"
	"time"

	"github.com/geores/geores"
	"github.com/geores/geores/coordinator"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/protocol"
	"github.com/geores/geores/worker"
)

// freePorts returns an address on loopback whose port and the next two were free.
func freePorts() string {
	for {
		port, free := 20000+rand.IntN(10000), 0
		for i := range 3 {
			if listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port+i)); err == nil {
				free++
				listener.Close()
			}
		}
		if free == 3 {
			return fmt.Sprint("127.0.0.1:", port)
		}
	}
}

func TestEmbeddedCluster(t *testing.T) {
	dir := t.TempDir()
	if _, err := profile.Create(dir, profile.Blueprint{Hosts: []string{freePorts()}}); err != nil {
		t.Fatal(err)
	}
	own, workers := filepath.Join(dir, "coordinator-1"), filepath.Join(dir, "worker")
	for _, err := range []error{
		coordinator.Run(t.Context(), coordinator.Config{Profile: workers}),
		coordinator.Run(t.Context(), coordinator.Config{Profile: own, HTTP: "nowhere"}),
		worker.Run(t.Context(), worker.Config{Profile: workers, Name: "a.b"}),
	} {
		if !errors.Is(err, protocol.BadInput) {
			t.Errorf("a bad configuration gives %v", err)
		}
	}

	ctx, stop := context.WithTimeout(t.Context(), 5*time.Minute)
	ended := make(chan error, 2)
	go func() { defer stop(); ended <- coordinator.Run(ctx, coordinator.Config{Profile: own, HTTP: "off"}) }()
	go func() { ended <- worker.Run(ctx, worker.Config{Profile: workers, Threads: 64}) }()
	defer func() {
		stop()
		if err := errors.Join(<-ended, <-ended); err != nil {
			t.Error(err)
		}
	}()
	client, err := geores.Connect(ctx, filepath.Join(dir, "client"))
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	system := geores.System{Text: []byte("(x^2-2)*(x^2-3)*(x^2-5)*(x^2-7), (y^2-11)*(y^2-13)*(y^2-17)")}
	found, err := client.Run(ctx, geores.Request{Systems: []geores.System{system}, Options: geores.Options{Precision: 85000}})
	if err != nil || len(found.(*geores.Answer).Roots) != 48 {
		t.Errorf("the job gives %v", err)
	}
}
