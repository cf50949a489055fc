package geores

import (
	"time"

	"github.com/geores/geores/protocol"
)

// A Status describes a cluster at one moment.
type Status struct {
	// Leader names the coordinator that hands out the work.
	Leader       string
	Coordinators []Coordinator
	Workers      []Worker
	// Jobs holds the oldest first. While a job runs, its sub-jobs follow it.
	Jobs []Job
}

// A Coordinator describes a process that keeps a cluster's jobs.
type Coordinator struct {
	Name, Address, Version string
	// Voter is false while it catches up with the others.
	Voter bool
	// Up tells that it was heard from lately. Only then do Lag and Storing count.
	Up bool
	// Lag is the number of changes by which it trails the leader.
	Lag uint64
	// Storing tells that its copies of images and answers are current.
	Storing bool
}

// A Worker describes a process that computes for a cluster.
type Worker struct {
	Name, Version string
	// Busy of its Slots run a task, and Stages says what each is doing.
	Slots, Busy int
	Stages      []string
	// Memory is in use, of MaxMemory if that is not zero; both in bytes.
	Memory, MaxMemory int64
	// Draining tells that it finishes its tasks and takes no more.
	Draining bool
	// SetAside, unless empty, says why it is given no tasks.
	SetAside string
}

// A Job describes how far a request has come.
type Job struct {
	ID string
	// Parent is the ID of the job of which this is a sub-job, if any.
	Parent string
	// Label is made of the names of its systems.
	Label    string
	Priority int
	State    State
	// Err says why it failed, or that it was cancelled.
	Err error

	// Stage says in a few words what is being done.
	Stage string
	// Images counts the results modulo a prime, or a power of one, so far.
	Images int
	// Bits is the size of their joint modulus, and Rate its growth per second.
	Bits int
	Rate float64
	// Workers counts those who are on the job.
	Workers int

	Submitted time.Time
	// Elapsed runs from the submission to now or to the end. Work adds up the
	// times of all tasks. Left is an estimate, or zero where there is none.
	Elapsed, Work, Left time.Duration
}

// A State is where a job stands.
type State string

// The states. The last three are final.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Ended reports whether the state is final.
func (s State) Ended() bool { return protocol.State(s).Ended() }

func newStatus(s protocol.Status) *Status {
	coordinators := each(s.Members, func(m protocol.MemberStatus) Coordinator { return Coordinator(m) })
	return &Status{Leader: s.Leader, Coordinators: coordinators, Workers: each(s.Workers, newWorker), Jobs: each(s.Jobs, newJob)}
}

func newWorker(w protocol.WorkerStatus) Worker {
	return Worker{
		Name: w.Name, Version: w.Version, Slots: w.Slots, Busy: w.Busy, Stages: w.Stages,
		Memory: w.Memory, MaxMemory: w.MaxMemory, Draining: w.Draining, SetAside: w.SetAside,
	}
}

func newJob(j protocol.JobStatus) Job {
	job := Job{
		ID: j.ID, Parent: j.Parent, Label: j.Label, Priority: j.Priority, State: State(j.State),
		Stage: j.Stage, Images: j.Images, Bits: j.Bits, Rate: j.Rate, Workers: j.Workers,
		Submitted: time.Unix(0, j.Submitted), Elapsed: j.Elapsed, Work: j.Work, Left: j.Left,
	}
	if j.Error != nil {
		job.Err = classify(j.Error)
	}
	return job
}
