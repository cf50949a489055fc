package embedded

import (
	"strings"
	"testing"

	"github.com/geores/geores/protocol"
)

func TestFailsWhenItsLogCannotBeWritten(t *testing.T) {
	c, err := Start(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	if err := c.closers[0](); err != nil { // closes the folder
		t.Fatal(err)
	}
	_, err = protocol.Call[struct{}](t.Context(), c.Conn(), protocol.ClientPrefix+protocol.VerbCancel, protocol.JobRequest{Job: "j"})
	if err == nil || !strings.Contains(err.Error(), "cannot be recorded") {
		t.Errorf("got %v", err)
	}
}
