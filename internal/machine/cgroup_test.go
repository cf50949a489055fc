package machine

import (
	"testing"
	"testing/fstest"
)

func TestGroupLimit(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"none": {},
		"a service": {map[string]string{
			"proc/self/cgroup":                                "0::/system.slice/a.service\n",
			"sys/fs/cgroup/system.slice/memory.max":           "max\n",
			"sys/fs/cgroup/system.slice/a.service/memory.max": "500\n",
			"sys/fs/cgroup/system.slice/b.service/memory.max": "100\n",
		}, 500},
		"a tighter parent": {map[string]string{
			"proc/self/cgroup":             "0::/a/b\n",
			"sys/fs/cgroup/a/memory.max":   "300\n",
			"sys/fs/cgroup/a/b/memory.max": "500\n",
		}, 300},
		"version 1": {map[string]string{
			"proc/self/cgroup":                                 "5:cpu:/other\n4:cpuset,memory:/job\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":       "9223372036854771712\n",
			"sys/fs/cgroup/memory/job/memory.limit_in_bytes":   "700\n",
			"sys/fs/cgroup/memory/other/memory.limit_in_bytes": "100\n",
		}, 700},
		"a container under the host's name": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "900\n",
		}, 900},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := groupLimit(root); got != c.want {
			t.Errorf("%s: %d, not %d", name, got, c.want)
		}
	}
}
