package wire

import (
	"strconv"
	"strings"

	"github.com/nats-io/nats.go"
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
	WorkerPrefix  = "geores.worker."
	OrdersSubject = "geores.orders"
	TaskPrefix    = "geores.task."
)

// The verbs, each with its request and its reply.
const (
	VerbSubmit    = "submit"    // Submission, the offset of the next chunk
	VerbWait      = "wait"      // Wait, Outcome; held until the job ends, or for LongPoll; workers may ask too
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

// Clip cuts text to at most size bytes of valid UTF-8.
func Clip(text string, size int) string {
	return strings.ToValidUTF8(text[:min(len(text), size)], "")
}

// Answerable reports whether a request wants its reply in an inbox, or none. NATS
// lets the sender name any subject, and so borrow the rights of whoever answers.
func Answerable(request *nats.Msg) bool {
	return request.Reply == "" || strings.HasPrefix(request.Reply, nats.InboxPrefix)
}
