package crt

import (
	"fmt"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/field"
)

// A Watch follows the images that a worker is making, so that it stops as soon
// as they and those that a Witness had seen are enough. It is safe for
// concurrent use, so that lifts that run side by side end together.
type Watch struct {
	mu        sync.Mutex
	relations *relations
	// run has taken the first seen words of the latest sample, if that was lifted.
	run  *digitRun
	seen int
}

// NewWatch starts from the State of the section's witness, or from nothing if
// state is empty.
func NewWatch(state []byte, length int) (*Watch, error) {
	r := newRelations(sampleWidth(length))
	if len(state) > 0 {
		if err := r.restore(state); err != nil {
			return nil, fmt.Errorf("witness state: %w", err)
		}
	}
	return &Watch{relations: r}, nil
}

// Enough takes samples, which may extend ones seen before, and reports whether
// all that was seen determines the section. Many digits at once are cheaper
// than one at a time.
func (w *Watch) Enough(samples ...Sample) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, s := range samples {
		if w.seen == 0 || w.run.field.P != s.Prime || w.seen > len(s.Digits) {
			w.run, w.seen = w.relations.begin(field.New(s.Prime)), 0
		}
		for block := range slices.Chunk(s.Digits[w.seen:], maxBlock*max(w.relations.rank-1, 1)) {
			w.run.cut(block, s.Exponent > 1)
		}
		if s.Exponent > 1 {
			w.seen = len(s.Digits)
		}
	}
	return w.relations.gap() >= marginBits+1 // so that rounding cannot make the witness disagree
}
