package machine

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestLimitOnAddressSpace(t *testing.T) {
	var old unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_AS, &old); err != nil {
		t.Fatal(err)
	}
	limit := unix.Rlimit{Cur: min(old.Cur, 1<<46), Max: old.Max}
	if err := unix.Setrlimit(unix.RLIMIT_AS, &limit); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unix.Setrlimit(unix.RLIMIT_AS, &old) }()
	room, limited := unmapped()
	if !limited {
		t.Skip("the limit is not passed on, as under an emulator")
	}
	if room >= int64(limit.Cur) || !CanMap(room/2) || CanMap(room) {
		t.Errorf("room for %d bytes of %d; half fits: %t; all fits: %t", room, limit.Cur, CanMap(room/2), CanMap(room))
	}
}
