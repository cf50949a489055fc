package protocol

import "time"

// A State is where a job stands. Done, Failed and Cancelled are final.
type State string

// The states.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Ended reports whether the state is final.
func (s State) Ended() bool { return s != Queued && s != Running }

// JobStatus describes a job for people.
type JobStatus struct {
	ID     string
	Serial uint64 // increases from each job to the next
	// Parent is the ID of the job of which this is a sub-job, if any.
	Parent   string
	Label    string
	Priority int
	State    State
	Error    *Error // why it failed, or that it was cancelled
	// Stage says in a few words what is being done.
	Stage string
	// Images counts the accepted images, one for each prime and section.
	Images int
	// Losses counts its stored objects that were lost, and had to be made again.
	Losses int
	// Bits is the size of the modulus of the section that is furthest from its
	// end, and Rate its growth per second.
	Bits int
	Rate float64
	// Tasks counts those under way, and Workers those who run them.
	Tasks, Workers int
	// Submitted is in nanoseconds since 1970.
	Submitted int64
	// Elapsed runs from the submission to now or to the end. Work adds up the
	// times of all tasks. Left is an estimate, or zero where there is none.
	Elapsed, Work, Left time.Duration
}

// WorkerStatus describes a worker for people.
type WorkerStatus struct {
	Name, Version string
	Slots, Busy   int
	// Memory is in use, of MaxMemory if that is not zero; both in bytes.
	Memory, MaxMemory int64
	Stages            []string
	Draining          bool
	// SetAside says why the worker gets no tasks, if so.
	SetAside string
}

// MemberStatus describes a coordinator for people.
type MemberStatus struct {
	Name, Address, Version string
	// Voter is false while it catches up with the log.
	Voter bool
	// Up says that it was heard from lately. Only then do Lag and Storing count.
	Up bool
	// Lag is the number of committed entries that it has yet to apply.
	Lag uint64
	// Storing says that its copies in JetStream are current.
	Storing bool
}

// Status is what the leader knows. It is linearizable: it shows every request
// that was answered before it was asked for.
type Status struct {
	Leader  string
	Members []MemberStatus
	Workers []WorkerStatus
	Jobs    []JobStatus
	// More says that Jobs goes on in another page.
	More bool
}
