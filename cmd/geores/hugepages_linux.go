package main

import (
	"bytes"
	"os"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// hugeHeap is the most heap that is marked for huge pages. Marking costs the
// runtime a fault on a small page for every 4 MB.
const hugeHeap = 1 << 30

// askForHugePages has the kernel back the heap with 2 MB pages, where it does
// so only on request. Faults on small pages can take a third of a solve,
// above all in a virtual machine. Go has no setting for this, so a stretch of
// heap is allocated, marked and given back untouched; the mark stays, and later
// allocations land there.
func askForHugePages() {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !bytes.Contains(mode, []byte("[madvise]")) {
		return
	}
	if size := spareAddressSpace(); size > 0 {
		_ = unix.Madvise(make([]byte, min(size, hugeHeap)), unix.MADV_HUGEPAGE) // only a hint
		debug.FreeOSMemory()
	}
}

// spareAddressSpace returns an amount that can surely be mapped if it is never
// touched, or 0 where mappings count against a limit.
func spareAddressSpace() uint64 {
	if policy, err := os.ReadFile("/proc/sys/vm/overcommit_memory"); err != nil || bytes.HasPrefix(policy, []byte("2")) {
		return 0
	}
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return 0
		}
	}
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) != nil {
		return 0
	}
	return uint64(machine.Totalram) * uint64(machine.Unit) / 8 &^ (1<<21 - 1) //nolint:unconvert // 32 bits on some processors
}
