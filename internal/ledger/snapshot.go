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

	"github.com/geores/geores/internal/wire"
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
	records := Snapshot{protocol.Encode(wire.Version2(header{l.Serial, l.Entries, l.now, l.Liars, len(l.jobs), len(l.uploads)}))}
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
func Restore(source io.Reader) (*Ledger, error) { return restore(source, true) }

// Check fails where Restore would, but keeps little more than the jobs' names.
func Check(source io.Reader) error {
	_, err := restore(source, false)
	return err
}

func restore(source io.Reader, keep bool) (*Ledger, error) {
	r := &recordReader{source: bufio.NewReader(source)}
	var h header
	r.decode(&h)
	l, placeholder := New(), new(Job)
	l.Serial, l.Entries, l.now, l.Liars = h.Serial, h.Entries, h.Now, h.Liars
	for i := 0; i < h.Jobs; i++ {
		job := new(Job)
		if record := r.decode(job); r.err == nil && job.Phase == "" {
			r.err = job.migrate(record)
		}
		if job.input = r.next(keep); r.err == nil && job.Parent != "" && l.jobs[job.Parent] == nil {
			r.err = NoSuchJob(job.Parent)
		}
		if r.err != nil {
			break
		}
		if !keep {
			l.jobs[job.ID] = placeholder
			continue
		}
		l.add(job)
		l.inputBytes += len(job.input)
		for _, task := range job.Tasks {
			l.tasks[task.ID] = task
		}
	}
	for i := 0; i < h.Uploads && r.err == nil; i++ {
		pending := new(upload)
		r.decode(pending)
		pending.data = r.next(keep)
		l.uploads[pending.Job] = pending
		l.inputBytes += pending.Size
	}
	if r.err != nil {
		return nil, fmt.Errorf("reading a snapshot: %w", r.err)
	}
	return l, nil
}

// migrate completes a job from a record of version 1, in which each job was one
// step of images and then steps of pieces, and flags told its phase.
func (j *Job) migrate(record []byte) error {
	var old struct {
		Strikes  int
		Findings struct {
			Agreed, Confirmed, Complete bool
			Rounds                      []wire.Step
			Inlined                     int
		}
	}
	if err := protocol.DecodeStored(record, &old); err != nil {
		return err
	}
	f := &old.Findings
	j.FailedPlans, j.Plain, j.Inlined = old.Strikes/2, old.Strikes%2 == 1, f.Inlined
	if f.Confirmed && j.Findings.Plan != nil {
		j.Steps, j.Findings = append([]wire.Step{j.Findings.Output()}, f.Rounds...), Findings{}
	}
	switch {
	case !f.Agreed:
		j.Phase = Surveying
	case len(j.Steps) == 0:
		j.Phase = Gathering
	case f.Complete:
		j.Phase = Finished
	case j.LastStep().Covered() < j.LastStep().Pieces:
		j.Phase = Sharing
	default:
		j.Phase = Advancing
	}
	return nil
}

// A recordReader does nothing after its first error.
type recordReader struct {
	source *bufio.Reader
	err    error
}

// next reads a record, and returns it if it is to be kept.
func (r *recordReader) next(keep bool) []byte {
	if r.err != nil {
		return nil
	}
	var record bytes.Buffer // grows with what is there, not with what is claimed
	destination := io.Discard
	if keep {
		destination = &record
	}
	size, err := binary.ReadUvarint(r.source)
	if err == nil {
		_, err = io.CopyN(destination, r.source, int64(size))
	}
	if r.err = err; errors.Is(err, io.EOF) {
		r.err = io.ErrUnexpectedEOF
	}
	return bytes.Clone(record.Bytes())
}

func (r *recordReader) decode(value any) (record []byte) {
	if record = r.next(true); r.err == nil {
		r.err = protocol.DecodeStored(record, value)
	}
	return record
}
