package protocol

import (
	"strconv"
	"strings"
)

// Subjects are laid out by who may publish to them, so that permissions on
// prefixes keep the roles apart:
//
//	geores.client.VERB        clients; the leader answers
//	geores.worker.NAME.VERB   the worker NAME; the leader answers
//	geores.orders             the leader, to all workers
//	geores.task.LANE.ID       the leader, into TaskStream
//
// Besides, workers pull from and acknowledge TaskStream's consumers, and read
// and write Bucket; clients only read Bucket. Coordinators alone create, purge
// and delete. An object counts only if its digest is the one in the Raft log,
// so the right to write objects does not let a worker change a job.
const (
	ClientPrefix  = "geores.client."
	WorkerPrefix  = "geores.worker."
	OrdersSubject = "geores.orders"
	TaskPrefix    = "geores.task."
)

// The verbs, each with its request and its reply.
const (
	VerbSubmit    = "submit"    // Submission, the offset of the next chunk
	VerbStatus    = "status"    // JobRequest, Status; all jobs if none is named
	VerbWait      = "wait"      // JobRequest, Outcome; held until the job ends, or for LongPoll
	VerbCancel    = "cancel"    // JobRequest, nothing
	VerbDelete    = "delete"    // JobRequest, nothing
	VerbMend      = "mend"      // JobRequest, nothing; the object named is computed again
	VerbHeartbeat = "heartbeat" // Heartbeat, Orders
	VerbReport    = "report"    // Report, nothing
)

// WorkerSubject returns the subject of a worker's requests.
func WorkerSubject(worker, verb string) string { return WorkerPrefix + worker + "." + verb }

// A Lane is one of the queues in TaskStream, and the name of its consumer.
type Lane string

const (
	// Regular tasks go to free slots.
	Regular Lane = "regular"
	// Express tasks are short ones of small jobs, which a worker runs beside
	// its slots when long tasks hold them all.
	Express Lane = "express"
)

// TaskSubject returns the subject under which a task waits.
func TaskSubject(lane Lane, id TaskID) string {
	return TaskPrefix + string(lane) + "." + strconv.FormatUint(uint64(id), 10)
}

// TaskOf returns the ID in a task's subject, or zero.
func TaskOf(subject string) TaskID {
	id, _ := strconv.ParseUint(subject[strings.LastIndexByte(subject, '.')+1:], 10, 64)
	return TaskID(id)
}

const maxName = 64

// CheckName accepts the names of jobs and workers that can stand in a subject,
// a path or a log as they are.
func CheckName(name string) error {
	foreign := func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && r != '-' && r != '_'
	}
	if name == "" || len(name) > maxName || strings.ContainsFunc(name, foreign) {
		return Errorf(Invalid, "%.80q is not a name: use 1 to %d letters, digits, - and _", name, maxName)
	}
	return nil
}

// Clip cuts text to at most size bytes of valid UTF-8.
func Clip(text string, size int) string {
	return strings.ToValidUTF8(text[:min(len(text), size)], "")
}
