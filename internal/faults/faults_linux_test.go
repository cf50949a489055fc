package faults

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/protocol"
)

// A fault breaks a healthy cluster, sees that work goes on, and mends it.
type fault struct {
	name   string
	strike func(*trial)
	// isolated says that it needs namespaces.
	isolated bool
}

var faults = []fault{
	{"worker killed", (*trial).killWorker, false},
	{"worker paused", (*trial).pauseWorker, false},
	{"worker lies", (*trial).hireLiar, false},
	{"leader killed", (*trial).killLeader, false},
	{"leader paused", (*trial).pauseLeader, false},
	{"leader cut off", (*trial).cutLeader, true},
	{"all killed", (*trial).killAll, false},
	{"disk wiped", (*trial).wipeDisk, false},
	{"disk full", (*trial).fillDisk, true},
	{"JetStream lost", (*trial).loseJetStream, false},
	{"rolling restart", (*trial).restartEach, false},
}

func TestFault(t *testing.T) {
	if !*runFaults {
		t.Skip("needs -faults")
	}
	for _, f := range faults {
		t.Run(f.name, func(t *testing.T) {
			if f.isolated && exposed != "" {
				t.Skip(exposed)
			}
			r := newTrial(t, *firstSeed)
			r.suffer(f)
			r.finish()
		})
	}
}

// TestSchedule draws the faults, their victims and the clients' requests from a
// seed. The timing is the machine's.
func TestSchedule(t *testing.T) {
	const faultsPerSchedule = 3
	if *schedules == 0 {
		t.Skip("needs -schedules")
	}
	possible := slices.DeleteFunc(slices.Clone(faults), func(f fault) bool { return f.isolated && exposed != "" })
	for seed := *firstSeed; seed < *firstSeed+uint64(*schedules); seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := newTrial(t, seed)
			for range faultsPerSchedule {
				if r.rng.IntN(4) == 0 {
					r.replaceWorker(r.rng.IntN(len(r.workers))) // whose tasks are still out when the fault comes
				}
				r.suffer(possible[r.rng.IntN(len(possible))])
			}
			r.finish()
		})
	}
}

func (r *trial) suffer(f fault) {
	r.note("fault: %s", f.name)
	f.strike(r)
	r.awaitHealth()
}

func (r *trial) anyHost() int { return 1 + r.rng.IntN(founders) }

func (r *trial) replaceWorker(i int) {
	r.stop(r.workers[i], syscall.SIGKILL)
	r.workers[i] = r.hire("worker-")
}

func findWorker(s protocol.Status, name string) (protocol.WorkerStatus, bool) {
	if i := slices.IndexFunc(s.Workers, func(w protocol.WorkerStatus) bool { return w.Name == name }); i >= 0 {
		return s.Workers[i], true
	}
	return protocol.WorkerStatus{}, false
}

// busyWorker picks a worker, and returns its index when it holds a task.
func (r *trial) busyWorker() int {
	i := r.rng.IntN(len(r.workers))
	r.until("the worker is busy", func(s protocol.Status) bool {
		r.advanced(s)
		w, _ := findWorker(s, r.workers[i])
		return w.Busy > 0
	})
	return i
}

func (r *trial) killWorker() {
	r.replaceWorker(r.busyWorker())
	r.awaitWork("a worker's death", time.Now())
}

func (r *trial) pauseWorker() {
	name := r.workers[r.busyWorker()]
	r.check(r.processes[name].Process.Signal(syscall.SIGSTOP))
	r.until("the worker is given up", func(s protocol.Status) bool { _, there := findWorker(s, name); return !there })
	r.awaitWork("a worker was given up", time.Now())
	r.check(r.processes[name].Process.Signal(syscall.SIGCONT))
	r.until("the worker is back", func(s protocol.Status) bool { _, there := findWorker(s, name); return there })
}

func (r *trial) hireLiar() {
	r.until("two honest workers can outvote it", func(s protocol.Status) bool {
		return !slices.ContainsFunc(r.workers, func(name string) bool { _, there := findWorker(s, name); return !there })
	})
	liar := r.hire(liarPrefix)
	r.until("the liar is busy", func(s protocol.Status) bool { r.advanced(s); w, _ := findWorker(s, liar); return w.Busy > 0 })
	r.hasten()
	r.until("the liar is set aside", func(s protocol.Status) bool { r.advanced(s); w, _ := findWorker(s, liar); return w.SetAside != "" })
	r.check(os.Remove(r.path(hasteFile)))
	r.stop(liar, syscall.SIGKILL)
}

func (r *trial) killLeader() {
	leader := r.leader()
	r.kill(leader)
	r.awaitWork("the leader's death", time.Now())
	r.start(leader)
}

func (r *trial) pauseLeader() {
	leader := r.processes[r.status().Leader].Process
	r.check(leader.Signal(syscall.SIGSTOP))
	r.awaitWork("the leader froze", time.Now())
	r.check(leader.Signal(syscall.SIGCONT))
}

// cutLeader leaves the leader its workers and clients, or not even those.
func (r *trial) cutLeader() {
	leader := r.leader()
	others := slices.DeleteFunc([]int{1, 2, 3, hub}[:founders+r.rng.IntN(2)], func(host int) bool { return host == leader })
	r.check(r.network.cut(leader, others...))
	r.awaitWork("the leader was cut off", time.Now())
	if r.leader() == leader {
		r.Fatal("a coordinator that is cut off still answers as the leader")
	}
	r.check(r.network.heal(leader))
}

// blackOut kills every process, calls meanwhile for each host, and starts anew.
func (r *trial) blackOut(meanwhile func(host int)) {
	for _, p := range r.processes {
		r.check(p.Process.Kill())
	}
	for host := 1; host <= founders; host++ {
		r.kill(host)
		meanwhile(host)
	}
	for host := 1; host <= founders; host++ {
		r.start(host)
	}
	for i := range r.workers {
		r.replaceWorker(i)
	}
	r.awaitWork("all was started again", time.Now())
}

func (r *trial) killAll() { r.blackOut(func(int) {}) }

func (r *trial) loseJetStream() {
	r.destroyed = true
	r.blackOut(func(host int) { r.wipe(filepath.Join(r.disk(host), "jetstream")) })
}

func (r *trial) wipeDisk() {
	const admitted = "admitted by the leader"
	host := r.anyHost()
	name := profile.MemberName(host)
	r.kill(host)
	r.wipe(r.disk(host))
	r.check(os.Rename(r.path(name+".log"), r.path(fmt.Sprint(name, "-before-", len(r.jobs), ".log"))))
	r.start(host)
	r.awaitWork("a disk was wiped", time.Now())
	r.until("the wiped coordinator is let in without a vote", func(protocol.Status) bool { return r.logged(name, admitted) })
}

func (r *trial) fillDisk() {
	host := r.anyHost()
	name := profile.MemberName(host)
	ballast := must(os.Create(filepath.Join(r.disk(host), "ballast")))
	var err error
	for block := make([]byte, 1<<20); err == nil; {
		_, err = ballast.Write(block)
	}
	if r.check(ballast.Close()); !errors.Is(err, syscall.ENOSPC) {
		r.Fatal(err)
	}
	// This input fits in no page that the disk has already given out.
	r.submit("bulky-", system{fmt.Appendf(nil, "%s #%s", smallSystems[0].text, strings.Repeat(" ", 1<<20)), smallSystems[0].answer})
	if status := r.awaitExit(name); status != 1 || !r.logged(name, "no space left") {
		r.Fatalf("on a full disk %s ends with status %d, or without saying why", name, status)
	}
	r.awaitWork("a coordinator stopped on a full disk", time.Now())
	r.check(os.Remove(ballast.Name()))
	r.start(host)
}

func (r *trial) restartEach() {
	for _, i := range r.rng.Perm(founders) {
		r.awaitHealth()
		began := time.Now()
		if status := r.stop(profile.MemberName(i+1), syscall.SIGTERM); status != 0 {
			r.Fatalf("SIGTERM ends a coordinator with status %d", status)
		}
		r.awaitWork("a coordinator was told to stop", began)
		r.start(i + 1)
	}
}
