package faults

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/protocol"
)

const (
	// founders have profiles from the start. The other hosts are spare.
	founders = 3
	hosts    = 5
	// patience is when a wait is taken to be for ever, even on a crowded machine.
	patience = 5 * time.Minute
	poll     = 300 * time.Millisecond
	diskSize = "size=96m"
)

// A cluster is a set of processes, with their profiles and logs in dir.
type cluster struct {
	testing.TB
	dir       string
	network   network
	processes map[string]*process
	hired     int
	client    *client.Client
}

type process struct {
	*exec.Cmd
	exited chan struct{}
}

// newCluster writes the profiles, and starts nothing.
func newCluster(t testing.TB) *cluster {
	c := &cluster{TB: t, dir: t.TempDir(), network: newNetwork(), processes: map[string]*process{}}
	c.check(c.network.build(hosts))
	var addresses []string
	for host := 1; host <= founders; host++ {
		addresses = append(addresses, c.network.address(host))
	}
	c.geores("init", c.dir, "--hosts", strings.Join(addresses, ","))
	for host := 1; host <= hosts; host++ {
		c.check(os.Mkdir(c.disk(host), 0o700))
		if exposed == "" {
			c.check(syscall.Mount("tmpfs", c.disk(host), "tmpfs", 0, diskSize))
			t.Cleanup(func() { c.check(syscall.Unmount(c.disk(host), syscall.MNT_DETACH)) })
		}
	}
	t.Cleanup(c.end)
	return c
}

// found starts the founders, and waits until they are ready.
func (c *cluster) found() {
	for host := 1; host <= founders; host++ {
		c.start(host)
	}
	c.client = c.connect()
	c.awaitHealth()
}

func (c *cluster) end() {
	for name := range c.processes {
		c.stop(name, syscall.SIGKILL)
	}
	for _, path := range must(filepath.Glob(c.path("*.log"))) {
		text := must(os.ReadFile(path))
		if at := strings.Index(string(text), "\ngoroutine "); at >= 0 {
			c.Errorf("%s has crashed:\n%.3000s", filepath.Base(path), text[max(at-500, 0):])
		}
		if c.Failed() && *keepLogs != "" {
			name := strings.ReplaceAll(c.Name(), "/", "-") + "-" + filepath.Base(path)
			c.check(os.WriteFile(filepath.Join(*keepLogs, name), text, 0o600))
		}
	}
}

func (c *cluster) check(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *cluster) note(format string, args ...any) {
	c.Helper()
	c.Log(time.Now().Format(time.TimeOnly), fmt.Sprintf(format, args...))
}

func (c *cluster) path(name string) string { return filepath.Join(c.dir, name) }

func (c *cluster) disk(host int) string { return c.path(fmt.Sprint("disk-", host)) }

// wipe empties a folder.
func (c *cluster) wipe(dir string) {
	for _, entry := range must(os.ReadDir(dir)) {
		c.check(os.RemoveAll(filepath.Join(dir, entry.Name())))
	}
}

// logged reports whether a process's log has the words.
func (c *cluster) logged(name, words string) bool {
	return strings.Contains(string(must(os.ReadFile(c.path(name+".log")))), words)
}

// geores runs a command to its end.
func (c *cluster) geores(args ...string) {
	c.Helper()
	c.check(feed("", program, args...))
}

func (c *cluster) spawn(name string, cmd *exec.Cmd) {
	log := must(os.OpenFile(c.path(name+".log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600))
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	c.check(cmd.Start())
	p := &process{cmd, make(chan struct{})}
	c.processes[name] = p
	go func() { _ = cmd.Wait(); close(p.exited) }()
}

// start runs the coordinator that has the number of its host.
func (c *cluster) start(host int) {
	c.startOn(host, profile.MemberName(host), profile.MemberName(host))
}

func (c *cluster) startOn(host int, name, folder string) {
	c.spawn(name, c.network.on(host, program, "coordinator", "--profile", c.path(folder), "--data", c.disk(host)))
}

// hire starts a worker whose name has the prefix.
func (c *cluster) hire(prefix string) string {
	c.hired++
	name := fmt.Sprint(prefix, c.hired)
	c.spawn(name, again("worker", c.dir, name))
	return name
}

// stop sends a signal, and returns the exit status that it leads to.
func (c *cluster) stop(name string, signal syscall.Signal) int {
	c.Helper()
	_ = c.processes[name].Process.Signal(signal) // it may have ended already
	return c.awaitExit(name)
}

func (c *cluster) awaitExit(name string) int {
	c.Helper()
	p := c.processes[name]
	select {
	case <-p.exited:
	case <-time.After(patience):
		c.Fatalf("%s does not end", name)
	}
	delete(c.processes, name)
	return p.ProcessState.ExitCode()
}

func (c *cluster) kill(host int) { c.stop(profile.MemberName(host), syscall.SIGKILL) }

// ctx returns a context for one wait.
func (c *cluster) ctx() context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	c.Cleanup(cancel)
	return ctx
}

func (c *cluster) connect() *client.Client {
	conn, err := must(profile.Load(c.path("client"), profile.Client)).Dial(c.ctx(), zap.NewNop())
	c.check(err)
	c.Cleanup(conn.Close)
	return client.New(conn, must(store.New(conn, store.DefaultCache)), algebra.Open)
}

func (c *cluster) status() protocol.Status {
	c.Helper()
	status, err := c.client.Status(c.ctx())
	c.check(err)
	return status
}

// leader returns the host of the leader, among founders that have not moved.
func (c *cluster) leader() (host int) {
	c.Helper()
	must(fmt.Sscanf(c.status().Leader, "coordinator-%d", &host))
	return host
}

// until waits for a status that satisfies a condition.
func (c *cluster) until(what string, holds func(protocol.Status) bool) {
	c.Helper()
	for began := time.Now(); ; time.Sleep(poll) {
		status := c.status()
		if holds(status) {
			return
		}
		if time.Since(began) > patience {
			status.Jobs = slices.DeleteFunc(status.Jobs, func(job protocol.JobStatus) bool { return job.State.Ended() })
			c.Fatalf("it never happens that %s: %.3000s", what, fmt.Sprintf("%+v", status))
		}
	}
}

// awaitHealth waits until the cluster can bear the loss of any one member. A
// status may show what a process said before it was restarted, so health must
// last for longer than such news does.
func (c *cluster) awaitHealth() {
	c.Helper()
	const lasting = 3 * time.Second
	since := time.Now()
	c.until("all coordinators are ready", func(s protocol.Status) bool {
		if slices.ContainsFunc(s.Members, func(m protocol.MemberStatus) bool { return !m.Up || !m.Voter || !m.Storing }) {
			since = time.Now()
		}
		return time.Since(since) > lasting
	})
}
