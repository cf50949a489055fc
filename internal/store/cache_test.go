package store

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/geores/geores/internal/wire"
)

func keyOf(i byte) key { return key{digest: wire.Digest{i}} }

func TestCacheEvictsTheLeastRecentlyUsed(t *testing.T) {
	const size = 1 << 20
	c := newCache(3*size + size/2)
	for i := range byte(3) {
		c.add(keyOf(i), i, size)
	}
	if _, err := c.load(t.Context(), keyOf(0), size, nil); err != nil {
		t.Fatal(err)
	}
	c.add(keyOf(3), byte(3), size)
	for i, kept := range []bool{true, false, true, true} {
		if got := c.take(keyOf(byte(i))) != nil; got != kept {
			t.Errorf("entry %d is kept: %v", i, got)
		}
	}
	if c.size != 0 {
		t.Errorf("an empty cache counts %d bytes", c.size)
	}
}

func TestCacheFillsOnceAndKeepsNoFailure(t *testing.T) {
	c := newCache(1 << 20)
	if _, err := c.load(t.Context(), keyOf(1), 1, func() (any, error) { return nil, errors.ErrUnsupported }); err == nil {
		t.Fatal("the failure is lost")
	}
	var (
		fills   atomic.Int32
		readers sync.WaitGroup
	)
	for range 16 {
		readers.Go(func() {
			if value, err := c.load(t.Context(), keyOf(1), 1, func() (any, error) { return fills.Add(1), nil }); value != int32(1) {
				t.Errorf("got %v, %v", value, err)
			}
		})
	}
	readers.Wait()
}
