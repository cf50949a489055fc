//go:build unix

package main

import (
	"crypto/sha256"
	"encoding/xml"
	"testing"
	"time"

	"github.com/geores/geores/internal/job"
)

func TestWorkersShareAJob(t *testing.T) {
	request := job.Request{
		Inputs:  []job.Input{{Text: []byte("x^3 = 3^15000 * y + 1, y^3 = 5x + 7")}},
		Options: job.Options{"lift": "off", "roots": "none"},
	}
	var digests [][sha256.Size]byte
	for _, workers := range []int{1, 6} {
		c := newCluster(model{link: 1e9, store: 1e9, latency: time.Millisecond}, workers)
		if err := c.run(t.Context(), request); err != nil {
			t.Fatal(err)
		}
		free := map[int]time.Duration{}
		for _, s := range c.spans {
			if s.worker > 0 && (s.from < free[s.worker] || s.from < s.cause.end()) || s.to < s.from {
				t.Errorf("%+v begins before its worker is free, or before its cause has ended", s)
			}
			free[s.worker] = s.to
		}
		if path := c.criticalPath(); len(free) != workers+1 || path[0].from != 0 || path[len(path)-1].to != c.now {
			t.Errorf("%d of %d workers have had work, and the critical path is %d spans", len(free)-1, workers, len(path))
		}
		if err := xml.Unmarshal(c.draw(), new(struct{})); err != nil {
			t.Error(err)
		}
		digests = append(digests, c.digest)
	}
	if digests[0] != digests[1] {
		t.Error("the answer depends on the number of workers")
	}
}
