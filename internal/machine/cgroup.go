package machine

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// groupLimit returns the least memory limit of the process's control group and
// of those above it, in either version of the hierarchy, or zero.
//
// A container may see its own group at the root of the mount, under a name from
// the host. The folders of that name are then missing, and the walk still ends
// at the right one.
func groupLimit(root fs.FS) (limit int64) {
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(memberships)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // number, controllers, group
		if len(fields) < 3 {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(fields[1], ","), "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if fields[1] != "" {
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil { // or it is "max"
				limit = least(limit, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}
