package store

import (
	"container/list"
	"context"
	"sync"

	"github.com/geores/geores/internal/wire"
)

// A key names the bytes with a digest, or a value decoded from them.
type key struct {
	digest wire.Digest
	form   any // nil for the bytes
}

type entry struct {
	key   key
	value any
	size  int64
}

// A cache keeps the most recently used values within a budget of bytes.
type cache struct {
	budget int64

	mu      sync.Mutex
	size    int64
	order   list.List // of entry, most recent first
	entries map[key]*list.Element
	loading map[key]chan struct{}
}

func newCache(budget int64) *cache {
	return &cache{budget: budget, entries: map[key]*list.Element{}, loading: map[key]chan struct{}{}}
}

// load returns the value under k, calling fill if there is none. Of those who
// miss at the same time, one fills while the others wait.
func (c *cache) load(ctx context.Context, k key, size int64, fill func() (any, error)) (any, error) {
	c.mu.Lock()
	for c.loading[k] != nil {
		filled := c.loading[k]
		c.mu.Unlock()
		select {
		case <-filled:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		c.mu.Lock()
	}
	if element := c.entries[k]; element != nil {
		defer c.mu.Unlock()
		c.order.MoveToFront(element)
		return element.Value.(entry).value, nil
	}
	filled := make(chan struct{})
	c.loading[k] = filled
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		delete(c.loading, k)
		close(filled)
	}()
	value, err := fill()
	if err == nil {
		if sized, ok := value.(Sized); ok {
			size = sized.Size()
		}
		c.add(k, value, size)
	}
	return value, err
}

// add counts no value as more than half of the budget, so that a huge problem
// and its plan stay: tasks hold them anyway, and the next one wants the same.
func (c *cache) add(k key, value any, size int64) {
	const overhead = 1 << 10 // so that tiny values do not pile up without bound
	c.mu.Lock()
	defer c.mu.Unlock()
	c.remove(k)
	size = min(size+overhead, c.budget/2)
	c.entries[k] = c.order.PushFront(entry{k, value, size})
	for c.size += size; c.size > c.budget; {
		c.remove(c.order.Back().Value.(entry).key)
	}
}

// take removes the value under k, if there is one, and returns it.
func (c *cache) take(k key) any {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.remove(k)
}

func (c *cache) flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.order.Init()
	clear(c.entries)
	c.size = 0
}

func (c *cache) remove(k key) any {
	element := c.entries[k]
	if element == nil {
		return nil
	}
	e := c.order.Remove(element).(entry)
	delete(c.entries, k)
	c.size -= e.size
	return e.value
}
