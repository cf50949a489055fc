// Package machine tells how much memory this process can really have: the least
// of what the machine, its control groups and its resource limits allow.
package machine

import (
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"sync"

	"github.com/nats-io/nats-server/v2/server/sysmem"
)

const (
	// usableShare of the memory leaves room for the system and for garbage.
	usableShare = 0.8
	// mappableShare of a limit on mappings is less, as Go never unmaps a block
	// that it has freed, and a larger one cannot use its place.
	mappableShare = 0.6
	// arenaSlack covers the rounding of a mapping to Go's arenas of 64 MiB, their
	// alignment, and what other goroutines map meanwhile.
	arenaSlack = 192 << 20
)

// Memory returns the bytes that the heap may use, or zero if that is unknown.
var Memory = sync.OnceValue(func() int64 {
	usable := int64(usableShare * float64(least(sysmem.Memory(), groupLimit(os.DirFS("/")))))
	if room, limited := unmapped(); limited {
		usable = least(usable, max(1, int64(mappableShare*float64(room+HeapInUse()+heapIdle()))))
	}
	return usable
})

// least returns the smaller of two limits, of which zero or less means none.
func least(a, b int64) int64 {
	if a <= 0 || b <= 0 {
		return max(a, b, 0)
	}
	return min(a, b)
}

// Guard returns an error unless so many more bytes fit, even after a collection.
// It is the memory.Guard of work that no worker watches.
func Guard(bytes int64) error {
	fits := func() bool { return (Memory() == 0 || HeapInUse()+bytes <= Memory()) && CanMap(bytes) }
	if !fits() {
		if runtime.GC(); !fits() {
			return fmt.Errorf("%d MiB more are needed, beyond the machine's usable memory of %d MiB", bytes>>20, Memory()>>20)
		}
	}
	return nil
}

// CanMap reports whether the resource limits leave room for a block of this
// size. What the heap holds idle may be in pieces, so it counts only if ample.
func CanMap(bytes int64) bool {
	room, limited := unmapped()
	return !limited || bytes+arenaSlack <= room || bytes <= heapIdle()/4
}

// HeapInUse counts live objects, garbage that is not yet collected, and stacks.
func HeapInUse() int64 {
	return sum("/memory/classes/heap/objects:bytes", "/memory/classes/heap/stacks:bytes")
}

// heapIdle counts what the heap has mapped and does not use.
func heapIdle() int64 {
	return sum("/memory/classes/heap/free:bytes", "/memory/classes/heap/released:bytes")
}

func sum(first, second string) int64 {
	samples := []metrics.Sample{{Name: first}, {Name: second}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
