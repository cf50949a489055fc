package client

import (
	"strings"
	"testing"

	"github.com/geores/geores/protocol"
)

func TestSubJobsFollowTheirParents(t *testing.T) {
	var ids []string
	for _, job := range underParents([]protocol.JobStatus{
		{ID: "a"}, {ID: "b"}, {ID: "a1", Parent: "a"}, {ID: "a2", Parent: "a"}, {ID: "b1", Parent: "b"}, {ID: "a11", Parent: "a1"}, {ID: "x", Parent: "x"},
	}) {
		ids = append(ids, job.ID)
	}
	if got := strings.Join(ids, " "); got != "a a1 a11 a2 b b1" {
		t.Errorf("got %s", got)
	}
}
