package upoly

import (
	"math/bits"
	"sync"
)

// minPooled is the length below which the allocator is as quick as a pool.
const minPooled = 64

// pools keeps the buffers of transforms, which are long and short-lived: fresh
// memory would cost more than the transform. Class c has capacity classLength(c).
var pools [2 * bits.UintSize]sync.Pool

// classLength alternates between three and four times a power of two.
func classLength(class int) int { return (3 + class&1) << (class / 2) }

// classOf returns the least class that holds n >= minPooled entries.
func classOf(n int) int {
	class := 2 * (bits.Len(uint(n-1)) - 2)
	if classLength(class) < n {
		class++
	}
	return class
}

// Borrow returns n entries with any contents, which Recycle can take back.
func Borrow(n int) []uint32 {
	if n < minPooled {
		return make([]uint32, n)
	}
	class := classOf(n)
	if buffer, ok := pools[class].Get().(*[]uint32); ok {
		return (*buffer)[:n]
	}
	return make([]uint32, n, classLength(class))
}

// Recycle takes a slice from Borrow or Accumulate, or a spectrum or product of a Cyclic or a
// Quotient, that nothing will use again. Calling it is optional.
func Recycle(buffer []uint32) {
	if n := cap(buffer); n >= minPooled && classLength(classOf(n)) == n {
		kept := buffer
		pools[classOf(n)].Put(&kept)
	}
}
