package protocol

import "strings"

// PingSubject takes an empty request from any role, and the leader answers it.
const PingSubject = "geores.ping"

// ClientPrefix and a verb make the subject of a client's request.
const ClientPrefix = "geores.client."

// The verbs, each with its request and its reply.
const (
	VerbStatus = "status" // JobRequest, Status; all jobs if none is named
	VerbCancel = "cancel" // JobRequest, nothing
	VerbDelete = "delete" // JobRequest, nothing
)

// A JobRequest is a request about a job.
type JobRequest struct {
	Job string
	// Object is the one to mend.
	Object string
	// After pages through a status of all jobs: the Serial of the last one seen.
	After uint64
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
