package runner

import (
	"sync"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/wire"
)

// watches lets the tasks that gather one section on this worker count each
// other's digits, so that they all stop at the same moment.
type watches struct {
	mu     sync.Mutex
	shared map[watchKey]*sharedWatch
}

type watchKey struct {
	job     string
	plan    wire.Digest
	section int
}

type sharedWatch struct {
	*crt.Watch
	users int
}

// join returns the watch that running tasks share, or else one from state.
func (w *watches) join(key watchKey, state []byte, length int) (*crt.Watch, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.shared[key] == nil {
		watch, err := crt.NewWatch(state, length)
		if err != nil {
			return nil, err
		}
		w.shared[key] = &sharedWatch{Watch: watch}
	}
	w.shared[key].users++
	return w.shared[key].Watch, nil
}

func (w *watches) leave(key watchKey) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.shared[key].users--; w.shared[key].users == 0 {
		delete(w.shared, key)
	}
}
