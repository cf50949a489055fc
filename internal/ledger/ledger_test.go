package ledger

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func TestSnapshotOfVersion1(t *testing.T) {
	const path = "testdata/version1.snapshot"
	stored, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	s := &script{T: t, job: "a"}
	for _, l := range []**Ledger{&s.ledger, &s.twin} {
		if *l, err = Restore(bytes.NewReader(stored)); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range [][2]string{
		{"report 3", "running gathering plan=2 images=2,3"},
		{"submit b input=abcd chunk=cd offset=2", "queued"},
	} {
		if got := s.run(strings.Fields(step[0])); got != step[1] {
			t.Errorf("%s gives %q, want %q", step[0], got, step[1])
		}
	}
	for size := range stored {
		if _, err := Restore(bytes.NewReader(stored[:size])); err == nil {
			t.Fatalf("the first %d of %d bytes pass for a snapshot", size, len(stored))
		}
	}
}

func TestEntryOfAStaleLeaderIsVoid(t *testing.T) {
	l := New()
	if l.Apply(Entry{Commands: []Command{submission("a", 1)}}) == nil || l.Apply(Entry{Commands: []Command{{Cancel: "a"}}}) != nil {
		t.Error("want the first entry applied, and not a second that rests on the same state")
	}
	if state := l.Job("a").State; state != protocol.Queued {
		t.Errorf("the job is %s", state)
	}
}

func submission(id string, size int) Command {
	return Command{Submit: &wire.Submission{Job: id, Size: size, Digest: sha256.Sum256([]byte("x")), Chunk: []byte("x")}}
}

func TestQueueLimits(t *testing.T) {
	for size, fit := range map[int]int{1: wire.MaxJobs, wire.MaxRequestBytes: wire.MaxInputBytes / wire.MaxRequestBytes} {
		var entry Entry
		for i := range fit + 1 {
			entry.Commands = append(entry.Commands, submission(fmt.Sprint("j", i), size))
		}
		results := New().Apply(entry)
		if last, over := results[fit-1].Error, results[fit].Error; last != nil || over == nil || !errors.Is(over, protocol.QueueFull) {
			t.Errorf("inputs of %d bytes: job %d gives %v, and the next %v", size, fit, last, over)
		}
	}
}
