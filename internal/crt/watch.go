package crt

import "fmt"

// A Watch follows a running lift on a worker, to stop it as soon as its digits
// and the images that a Witness had seen are enough.
type Watch struct {
	sampler *sampler
	run     *digitRun
	waiting []uint32 // digits of the combinations that the run has not seen
}

// NewWatch starts from the State of the section's witness, or from nothing if
// state is empty. The prime may be one that the witness has seen.
func NewWatch(state []byte, length int, prime uint32) (*Watch, error) {
	r := newRelations(sampleWidth(length))
	if len(state) > 0 {
		if err := r.restore(state); err != nil {
			return nil, fmt.Errorf("witness state: %w", err)
		}
	}
	return &Watch{sampler: newSampler(length, prime), run: r.begin(prime)}, nil
}

// Enough takes the next digit of every coefficient, from digit 0 on, and
// reports whether the lift may stop after it. Beyond some 50,000 bits it looks
// at several digits together, and so may be late by 0.4% of the bits.
func (w *Watch) Enough(digit []uint32) bool {
	const bitsPerLateDigit = 30 * 256
	r := w.run
	w.waiting = w.sampler.appendDigit(w.waiting, digit)
	block := min(int(r.frame.heights[0])*r.rank/bitsPerLateDigit, maxBlock)
	if block < minBlock || len(w.waiting) >= block*(r.rank-1) {
		r.cut(w.waiting, true)
		w.waiting = w.waiting[:0]
	}
	return r.gap() >= marginBits+1 // so that rounding cannot make the witness disagree
}

// Next ends the image that the watch follows, and begins one at another prime.
func (w *Watch) Next(prime uint32) {
	if len(w.waiting) > 0 {
		w.run.cut(w.waiting, true)
		w.waiting = w.waiting[:0]
	}
	w.sampler.prime = prime
	clear(w.sampler.carries)
	w.run = w.run.begin(prime)
}
