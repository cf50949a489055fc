package faults

import (
	"os"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/protocol"
)

func TestAdmin(t *testing.T) {
	if !*runFaults {
		t.Skip("needs -faults")
	}
	for _, f := range []fault{
		{name: "add and remove", strike: (*trial).addAndRemove},
		{name: "replace", strike: (*trial).replace},
		{name: "back up and restore", strike: (*trial).backUpAndRestore},
		{name: "recover", strike: (*trial).recover},
		{name: "drain", strike: (*trial).drain},
	} {
		t.Run(f.name, func(t *testing.T) {
			r := newTrial(t, *firstSeed)
			r.suffer(f)
			r.finish()
		})
	}
}

func (r *trial) admin(args ...string) {
	r.Helper()
	r.geores(append([]string{"admin", "--profile", r.path("admin")}, args...)...)
}

func (r *trial) expectMembers(hosts ...int) {
	r.Helper()
	members := r.status().Members
	if !slices.EqualFunc(members, hosts, func(m protocol.MemberStatus, host int) bool {
		return m.Address == profile.Address(r.network.address(host), profile.DefaultPort)
	}) {
		r.Fatalf("the members are %+v, want those on the hosts %v", members, hosts)
	}
}

func (r *trial) addAndRemove() {
	r.admin("add", "coordinator-4", r.network.address(4))
	r.start(4)
	r.awaitHealth()
	r.admin("handover", "coordinator-4")
	r.stop("coordinator-1", syscall.SIGTERM)
	r.admin("remove", "coordinator-1")
	r.awaitHealth()
	r.expectMembers(2, 3, 4)
	// The newcomer must now count, for Raft and for JetStream.
	r.kill(2)
	r.awaitWork("a second founder was lost", time.Now())
	r.start(2)
}

func (r *trial) replace() {
	r.kill(2)
	r.admin("replace", "coordinator-2", r.network.address(5), "--into", r.path("new-2"))
	r.startOn(5, "coordinator-2", "new-2")
	r.awaitHealth()
	r.expectMembers(1, 5, 3)
	r.kill(1)
	r.awaitWork("a second founder was lost", time.Now())
	r.start(1)
}

func (r *trial) backUpAndRestore() {
	r.hush() // what comes after a backup is not in it
	r.destroyed = true
	r.admin("backup", r.path("backup"))
	r.blackOut(func(host int) {
		if r.wipe(r.disk(host)); host == 2 {
			r.geores("admin", "restore", r.path("backup"), "--profile", r.path("coordinator-2"), "--data", r.disk(2))
		}
	})
}

func (r *trial) recover() {
	r.hush()
	r.destroyed = true
	survivor := r.leader() // the only one that is sure to have every entry
	r.blackOut(func(host int) {
		if host == survivor {
			r.geores("admin", "recover", "--profile", r.path(profile.MemberName(host)), "--data", r.disk(host))
		} else {
			r.wipe(r.disk(host))
		}
	})
}

// drain has the program's own worker finish a job alone, and then leave.
func (r *trial) drain() {
	for _, name := range r.workers {
		r.stop(name, syscall.SIGKILL)
	}
	r.spawn("daemon", command(program, "worker", "--profile", r.path("worker"), "--name", "daemon", "--threads", "1"))
	r.until("the long job is done", func(s protocol.Status) bool { return r.job(s, r.long).State == protocol.Done })
	r.long = r.submit(longPrefix, longSystem)
	if status := r.stop("daemon", syscall.SIGTERM); status != 0 || r.logged("daemon", "giving the tasks back") {
		r.Fatalf("SIGTERM ends a worker with status %d: %s", status, must(os.ReadFile(r.path("daemon.log"))))
	}
	r.hire("worker-")
}
