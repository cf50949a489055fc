package f4

// An arena hands out lists that all end together. It grows by chunks, so that
// nothing is ever copied, and keeps them for the next use.
type arena struct {
	chunks  [][]uint32
	current int // the chunk that is being filled
}

// A spot is where a list starts. Unlike a slice, the collector need not scan it.
type spot struct{ chunk, at int32 }

// Chunks double from the first size to the last, 1 MB. The room that is left
// over in the last is what an arena wastes.
const firstChunkBits, lastChunkBits = 8, 18

func (a *arena) reset() {
	for i := range a.chunks {
		a.chunks[i] = a.chunks[i][:0]
	}
	a.current = 0
}

// reserve returns room for n entries, with any contents.
func (a *arena) reserve(n int) spot {
	for ; ; a.current++ {
		if a.current == len(a.chunks) {
			a.chunks = append(a.chunks, make([]uint32, 0, max(n, 1<<min(firstChunkBits+a.current, lastChunkBits))))
		}
		if chunk := a.chunks[a.current]; len(chunk)+n <= cap(chunk) {
			a.chunks[a.current] = chunk[:len(chunk)+n]
			return spot{int32(a.current), int32(len(chunk))}
		}
	}
}

func (a *arena) list(s spot, n int32) []uint32 { return a.chunks[s.chunk][s.at:][:n] }

// reserve makes room for n more items. It grows by half, faster than append,
// as fresh pages are dear.
func reserve[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return append(make([]T, 0, (len(s)+n)*3/2), s...)
	}
	return s
}

func push[T any](s []T, item T) []T { return append(reserve(s, 1), item) }

// resize returns a slice of length n with any contents. Each step of a run
// tends to need more than the last, so a new slice has room to spare.
func resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, cap(s)*3/2))
	}
	return s[:n]
}
