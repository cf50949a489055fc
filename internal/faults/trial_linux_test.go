package faults

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A system is a text, with the answer that a solve in this process gives.
type system struct {
	text   []byte
	answer func() []byte
}

func newSystem(text string) system {
	return system{[]byte(text), sync.OnceValue(func() []byte {
		options := geores.Options{Roots: geores.NoRoots, NoLift: true, Threads: 1}
		request := geores.Request{Systems: []geores.System{{Text: []byte(text)}}, Options: options}
		return asJSON(must(geores.Run(context.Background(), request)))
	})}
}

func asJSON(result geores.Result) []byte {
	var text bytes.Buffer
	must(0, result.WriteJSON(context.Background(), &text))
	return text.Bytes()
}

func (s system) submit(ctx context.Context, jobs *client.Client, id string) error {
	request := job.Request{Inputs: []job.Input{{Text: s.text}}, Options: job.Options{"roots": "none", "lift": "off"}}
	_, err := jobs.Submit(ctx, id, request, wire.Terms{})
	return err
}

var (
	// longSystem needs many primes, each cheap, and its images are too large to
	// travel in the Raft log.
	longSystem   = newSystem("x^200 = 3^250*x + 5" + multiples(128))
	smallSystems = []system{newSystem("x^2 = 2"), newSystem("x^2 + y^2 = 1, y = x^3"), newSystem("(3*x - 1)^2, x*y = 5")}
)

// multiples returns equations that give a system so many more variables.
func multiples(count int) (text string) {
	for i := 1; i <= count; i++ {
		text += fmt.Sprintf(", y%d = %[1]d*x", i)
	}
	return text
}

func smallSystem(number int) system { return smallSystems[number%len(smallSystems)] }

// A trial is a cluster at work: a long job is always under way, and clients
// submit, cancel and watch small ones.
type trial struct {
	*cluster
	rng     *rand.Rand
	workers []string
	history history
	// hush stops the clients.
	hush func()
	// jobs holds those that must end with their system's answer.
	jobs map[string]system
	// long names the newest long job, and images is the most that it has had.
	long   string
	images int
	// destroyed says that stored images were wiped.
	destroyed bool
}

func newTrial(t *testing.T, seed uint64) *trial {
	t.Parallel()
	r := &trial{cluster: newCluster(t), rng: rand.New(rand.NewPCG(seed, 0)), jobs: map[string]system{}}
	r.workers = []string{r.hire("worker-"), r.hire("worker-")}
	r.found()
	r.history.began = time.Now()
	ctx, cancel := context.WithCancel(context.Background())
	var clients sync.WaitGroup
	for i := range uint64(2) {
		jobs := r.connect()
		clients.Go(func() { r.history.chatter(ctx, jobs, rand.New(rand.NewPCG(seed, i+1))) })
	}
	r.hush = func() { cancel(); clients.Wait() }
	t.Cleanup(cancel)
	r.awaitWork("the start", time.Now())
	return r
}

func (r *trial) submit(prefix string, s system) string {
	r.Helper()
	id := fmt.Sprint(prefix, len(r.jobs))
	r.check(s.submit(r.ctx(), r.client, id))
	r.jobs[id] = s
	return id
}

func (r *trial) job(s protocol.Status, id string) protocol.JobStatus {
	r.Helper()
	i := slices.IndexFunc(s.Jobs, func(job protocol.JobStatus) bool { return job.ID == id })
	if i < 0 {
		r.Fatalf("the acknowledged job %s is lost", id)
	}
	if s.Jobs[i].State == protocol.Failed {
		r.Fatalf("job %s has failed: %v", id, s.Jobs[i].Error)
	}
	return s.Jobs[i]
}

// advanced keeps a long job going, and reports whether it has gained images.
func (r *trial) advanced(s protocol.Status) bool {
	r.Helper()
	if r.long == "" || r.job(s, r.long).State.Ended() {
		r.long, r.images = r.submit(longPrefix, longSystem), 0
		return false
	}
	before := r.images
	if r.images = r.job(s, r.long).Images; r.images < before {
		r.Fatalf("job %s had %d images, and now has %d", r.long, before, r.images)
	}
	return r.images > before
}

// awaitWork waits until a new job has run from start to end, which takes a
// leader, the queue and a worker, and then until the long job gains an image.
func (r *trial) awaitWork(event string, at time.Time) {
	r.Helper()
	probe := r.submit("probe-", smallSystems[0])
	r.until("a new job is done", func(s protocol.Status) bool { r.advanced(s); return r.job(s, probe).State == protocol.Done })
	r.note("a new job is done %.1f s after %s", time.Since(at).Seconds(), event)
	r.until("the long job gains an image", r.advanced)
}

func (r *trial) hasten() { r.check(os.WriteFile(r.path(hasteFile), nil, 0o600)) }

// finish checks all that the cluster has promised.
func (r *trial) finish() {
	r.hush()
	r.hasten()
	r.until("all jobs have ended", func(s protocol.Status) bool {
		return !slices.ContainsFunc(s.Jobs, func(job protocol.JobStatus) bool { return !job.State.Ended() })
	})
	status := r.status()
	for number := range r.history.acknowledged {
		r.history.ask(r.ctx(), r.client, protocol.VerbStatus, number)
		if r.job(status, smallName(number)).State == protocol.Done {
			r.jobs[smallName(number)] = smallSystem(number)
		}
	}
	r.check(r.history.verify())
	reader, err := geores.Connect(r.ctx(), r.path("client"))
	r.check(err)
	defer reader.Close()
	for id, s := range r.jobs {
		result, err := reader.Result(r.ctx(), id, nil)
		if err != nil {
			r.Fatalf("job %s: %v", id, err)
		}
		if got := asJSON(result); !bytes.Equal(got, s.answer()) {
			r.Errorf("job %s gives %.300s, but a local solve %.300s", id, got, s.answer())
		}
	}
	status = r.status()
	for _, job := range status.Jobs {
		if job.Losses > 0 && !r.destroyed {
			r.Errorf("job %s has lost %d objects, though their storage was not destroyed", job.ID, job.Losses)
		}
	}
	for _, w := range status.Workers {
		if w.SetAside != "" && !strings.HasPrefix(w.Name, liarPrefix) {
			r.Errorf("the honest %s is set aside: %s", w.Name, w.SetAside)
		}
	}
	r.note("%d answers are right, and %d requests linearizable", len(r.jobs), len(r.history.operations))
}
