package leader

import (
	"errors"
	"io"
	"sync"

	"github.com/hashicorp/raft"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/protocol"
)

// An FSM puts the ledger behind Raft.
type FSM struct {
	mu     sync.Mutex
	ledger *ledger.Ledger
	// broken is set by an entry of another version. Skipping it would let this
	// copy drift from the others, so the copy stops, and refuses to lead.
	broken error
}

// NewFSM returns an empty state machine, such as raft.RecoverCluster needs.
func NewFSM() *FSM { return &FSM{ledger: ledger.New()} }

// Apply returns the []ledger.Result of an entry, or an error.
func (f *FSM) Apply(log *raft.Log) any {
	f.mu.Lock()
	defer f.mu.Unlock()
	var entry ledger.Entry
	if f.broken == nil {
		f.broken = protocol.DecodeStored(log.Data, &entry)
	}
	if f.broken != nil {
		return f.broken
	}
	return f.ledger.Apply(entry)
}

// Snapshot encodes the ledger at once, but for the inputs, which never change.
func (f *FSM) Snapshot() (raft.FSMSnapshot, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.broken != nil {
		return nil, f.broken
	}
	return snapshot{f.ledger.Snapshot()}, nil
}

// Restore replaces the ledger.
func (f *FSM) Restore(source io.ReadCloser) error {
	restored, err := ledger.Restore(source)
	if err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.ledger, f.broken = restored, nil
	return nil
}

// read calls visit, which must not change the ledger or keep any part of it
// that can change.
func (f *FSM) read(visit func(*ledger.Ledger)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	visit(f.ledger)
}

type snapshot struct{ ledger.Snapshot }

func (s snapshot) Persist(sink raft.SnapshotSink) error {
	if err := s.Write(sink); err != nil {
		return errors.Join(err, sink.Cancel())
	}
	return sink.Close()
}

func (snapshot) Release() {}
