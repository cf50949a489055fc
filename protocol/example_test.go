package protocol_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/geores/geores/coordinator/embedded"
	"github.com/geores/geores/protocol"
)

// Asking the leader for its status. A cluster of any size answers the same way.
func ExampleCall() {
	ctx := context.Background()
	data := filepath.Join(os.TempDir(), fmt.Sprint("example-", os.Getpid()))
	defer os.RemoveAll(data)
	coordinator, err := embedded.Start(ctx, data)
	if err != nil {
		log.Print(err)
		return
	}
	defer coordinator.Close()

	subject := protocol.ClientPrefix + protocol.VerbStatus
	status, err := protocol.Call[protocol.Status](ctx, coordinator.Conn(), subject, protocol.JobRequest{})
	fmt.Println(status.Leader, len(status.Jobs), err)
	_, err = protocol.Call[protocol.Status](ctx, coordinator.Conn(), subject, protocol.JobRequest{Job: "absent"})
	fmt.Println(errors.Is(err, protocol.NotFound), err)
	// Output:
	// local 0 <nil>
	// true there is no job absent
}
