package faults

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"syscall"
)

// isolate makes a command root in new namespaces, whose network leads nowhere
// and whose mounts end with it.
func isolate(cmd *exec.Cmd) *exec.Cmd {
	cmd.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER | syscall.CLONE_NEWNET | syscall.CLONE_NEWNS
	cmd.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}
	cmd.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}}
	return cmd
}

// furnishNamespaces gives ip a private place for the names of network stacks.
func furnishNamespaces() error {
	if err := syscall.Mount("", "/", "", syscall.MS_REC|syscall.MS_PRIVATE, ""); err != nil {
		return err
	}
	return errors.Join(syscall.Mount("tmpfs", "/run", "tmpfs", 0, ""), feed("link set lo up", "ip", "-batch", "-"))
}

// probeNamespaces tries all that the tests will need.
func probeNamespaces() error {
	if err := furnishNamespaces(); err != nil {
		return err
	}
	n := newNetwork()
	return errors.Join(n.build(2), n.cut(1, 2), n.heal(1))
}

func feed(input, name string, args ...string) error {
	cmd := command(name, args...)
	cmd.Stdin = strings.NewReader(input + "\n")
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", cmd, err, output)
	}
	return nil
}

// A network joins the hosts of one cluster, numbered from 1, by a bridge in the
// tests' own stack, where workers and clients run. Without namespaces it is a
// range of loopback addresses.
type network struct{ id int }

// hub is the number of the bridge's own address.
const hub = 254

var networks atomic.Int32

func newNetwork() network { return network{int(networks.Add(1))} }

func (n network) address(host int) string {
	if exposed != "" {
		return fmt.Sprintf("127.%d.%d.%d", 1+os.Getpid()%250, n.id%256, host)
	}
	return fmt.Sprintf("10.%d.%d.%d", n.id/256, n.id%256, host)
}

func (n network) stack(host int) string { return fmt.Sprintf("n%dh%d", n.id, host) }

func (n network) build(hosts int) error {
	if exposed != "" {
		return nil
	}
	bridge := n.stack(hub)
	outside := fmt.Sprintf("link add %s up type bridge\naddress add %s/24 dev %[1]s", bridge, n.address(hub))
	for host := 1; host <= hosts; host++ {
		outside += fmt.Sprintf("\nnetns add %s\nlink add %[1]s up master %s type veth peer name eth0 netns %[1]s", n.stack(host), bridge)
	}
	err := feed(outside, "ip", "-batch", "-")
	for host := 1; host <= hosts && err == nil; host++ {
		inside := fmt.Sprintf("link set lo up\nlink set eth0 up\naddress add %s/24 dev eth0", n.address(host))
		err = feed(inside, "ip", "-netns", n.stack(host), "-batch", "-")
	}
	return err
}

// on returns a command that runs on a host.
func (n network) on(host int, name string, args ...string) *exec.Cmd {
	if exposed != "" {
		return command(name, args...)
	}
	return command("ip", append([]string{"netns", "exec", n.stack(host), name}, args...)...)
}

// cut silently drops all that passes between a host and some others.
func (n network) cut(host int, others ...int) error {
	var in, out string
	for _, other := range others {
		in += "ip saddr " + n.address(other) + " drop; "
		out += "ip daddr " + n.address(other) + " drop; "
	}
	return n.filter(host, fmt.Sprintf("table ip cut {\nchain in { type filter hook input priority 0; %s}\n"+
		"chain out { type filter hook output priority 0; %s}\n}", in, out))
}

func (n network) heal(host int) error { return n.filter(host, "delete table ip cut") }

func (n network) filter(host int, rules string) error {
	return feed(rules, "ip", "netns", "exec", n.stack(host), "nft", "-f", "-")
}
