package machine

import (
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// unmapped returns the bytes that the limits on address space and on data still
// let the process map, and whether there is such a limit.
func unmapped() (room int64, limited bool) {
	room = math.MaxInt64
	// The field of statm that counts the pages held against each limit: see proc(5).
	for resource, field := range map[int]int{unix.RLIMIT_AS: 0, unix.RLIMIT_DATA: 5} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur > math.MaxInt64 {
			continue
		}
		var pages int64
		statm, _ := os.ReadFile("/proc/self/statm")
		if fields := strings.Fields(string(statm)); field < len(fields) {
			pages, _ = strconv.ParseInt(fields[field], 10, 64)
		}
		room, limited = min(room, int64(limit.Cur)-pages*int64(os.Getpagesize())), true
	}
	return room, limited
}
