package ledger

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/geores/geores/protocol"
)

// A Snapshot is a sequence of records, each stored after its length: a header,
// then two for each job and for each upload, the second being its raw input.
// It stays valid while the ledger moves on.
type Snapshot [][]byte

type header struct {
	Serial, Entries uint64
	Now             int64
	Liars           []Liar
	Jobs, Uploads   int
}

// Snapshot copies the state. Equal ledgers give equal bytes.
func (l *Ledger) Snapshot() Snapshot {
	records := Snapshot{protocol.Encode(header{l.Serial, l.Entries, l.now, l.Liars, len(l.jobs), len(l.uploads)})}
	for _, job := range l.Jobs() {
		records = append(records, protocol.Encode(job), job.input)
	}
	for _, id := range slices.Sorted(maps.Keys(l.uploads)) {
		records = append(records, protocol.Encode(l.uploads[id]), l.uploads[id].data)
	}
	return records
}

// Write stores the snapshot, for Restore.
func (s Snapshot) Write(destination io.Writer) error {
	w := bufio.NewWriter(destination)
	for _, record := range s {
		_, _ = w.Write(binary.AppendUvarint(nil, uint64(len(record))))
		_, _ = w.Write(record)
	}
	return w.Flush() // which reports any earlier error
}

// Restore reads a snapshot.
func Restore(source io.Reader) (*Ledger, error) {
	r := &recordReader{source: bufio.NewReader(source)}
	var h header
	r.decode(&h)
	l := New()
	l.Serial, l.Entries, l.now, l.Liars = h.Serial, h.Entries, h.Now, h.Liars
	for i := 0; i < h.Jobs && r.err == nil; i++ {
		job := new(Job)
		r.decode(job)
		job.input = r.next()
		l.jobs[job.ID] = job
		l.inputBytes += len(job.input)
		if job.Active() {
			l.active = append(l.active, job)
		}
		for _, task := range job.Tasks {
			l.tasks[task.ID] = task
		}
	}
	for i := 0; i < h.Uploads && r.err == nil; i++ {
		pending := new(upload)
		r.decode(pending)
		pending.data = r.next()
		l.uploads[pending.Job] = pending
		l.inputBytes += pending.Size
	}
	if r.err != nil {
		return nil, fmt.Errorf("reading a snapshot: %w", r.err)
	}
	return l, nil
}

// A recordReader does nothing after its first error.
type recordReader struct {
	source *bufio.Reader
	err    error
}

func (r *recordReader) next() []byte {
	if r.err != nil {
		return nil
	}
	var record bytes.Buffer // grows with what is there, not with what is claimed
	size, err := binary.ReadUvarint(r.source)
	if err == nil {
		_, err = io.CopyN(&record, r.source, int64(size))
	}
	if r.err = err; errors.Is(err, io.EOF) {
		r.err = io.ErrUnexpectedEOF
	}
	return bytes.Clone(record.Bytes())
}

func (r *recordReader) decode(value any) {
	if record := r.next(); r.err == nil {
		r.err = protocol.DecodeStored(record, value)
	}
}
