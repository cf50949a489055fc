package profile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// DefaultPort is the first of a coordinator's ports.
const DefaultPort = 7420

// A Link is one of a coordinator's ports, as its distance from the first.
type Link int

// The links.
const (
	ClientLink Link = iota // NATS, for all roles
	RouteLink              // NATS, between coordinators
	RaftLink
	httpLink
	links
)

// Of returns the host and port of this link, for a member's checked address.
func (l Link) Of(address string) (host string, port int) {
	host, digits, _ := net.SplitHostPort(address)
	port, _ = strconv.Atoi(digits)
	return host, port + int(l)
}

// At is Of, as one string.
func (l Link) At(address string) string { return joinAddress(l.Of(address)) }

// Bind returns where a coordinator listens for a link.
func (s *Settings) Bind(link Link) (host string, port int) {
	host, port = link.Of(s.Self().Address)
	return cmp.Or(s.Listen, host), port
}

func joinAddress(host string, port int) string { return net.JoinHostPort(host, strconv.Itoa(port)) }

// Address completes HOST or HOST:PORT with the given port.
func Address(host string, port int) string {
	if _, _, err := net.SplitHostPort(host); err == nil {
		return host
	}
	return joinAddress(strings.Trim(host, "[]"), port)
}

// hostName is compiled on demand: it would take a tenth of the time of a small solve.
var hostName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[A-Za-z0-9]([A-Za-z0-9_.-]{0,251}[A-Za-z0-9])?$`)
})

// CheckMembers accepts coordinators with sound names and addresses, of which no
// two share a name or a port.
func CheckMembers(members []wire.Member) error {
	if len(members) == 0 {
		return errors.New("no coordinator is named")
	}
	for i, member := range members {
		if err := protocol.CheckName(member.Name); err != nil {
			return err
		}
		host, port := ClientLink.Of(member.Address)
		ip, err := netip.ParseAddr(host)
		if err != nil && !hostName().MatchString(host) || ip.IsUnspecified() || port < 1 || port > math.MaxUint16+1-int(links) {
			return fmt.Errorf("%.80q is not a host and port at which a coordinator can be reached", member.Address)
		}
		for _, other := range members[:i] {
			if other.Name == member.Name {
				return fmt.Errorf("two coordinators are named %s", member.Name)
			}
			if h, p := ClientLink.Of(other.Address); h == host && max(p-port, port-p) < int(links) {
				return fmt.Errorf("%s and %s overlap: a coordinator takes %d ports in a row", other.Address, member.Address, links)
			}
		}
	}
	return nil
}

// httpAddress is on loopback: the member's own address, if that is one.
func httpAddress(member wire.Member) string {
	host, port := httpLink.Of(member.Address)
	if ip, _ := netip.ParseAddr(host); !ip.IsLoopback() {
		host = "127.0.0.1"
	}
	return joinAddress(host, port)
}
