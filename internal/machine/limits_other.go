//go:build !linux

package machine

// unmapped knows of no limit on mappings outside Linux.
func unmapped() (room int64, limited bool) { return 0, false }
