package crt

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
