// Package profile reads and writes the folders that hold all that one role of a
// cluster needs, and connects by them:
//
//	profile.json       addresses and settings
//	authority.pem      the cluster's certificate authority
//	certificate.pem    the role, signed by the authority
//	key.pem            its private key
//	authority-key.pem  the admin's alone; it signs new coordinators
//	data/              a coordinator's state, unless set otherwise
package profile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/natefinch/atomic"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// format is the version of a profile's layout.
const format = 1

const (
	settingsFile     = "profile.json"
	authorityFile    = "authority.pem"
	authorityKeyFile = "authority-key.pem"
	certificateFile  = "certificate.pem"
	keyFile          = "key.pem"
	// natsAuthorityFile, if there is one, vouches for an existing NATS installation.
	natsAuthorityFile = "nats-authority.pem"

	privateFile = 0o600
	privateDir  = 0o700
)

// A Role is what the holder of a key may do.
type Role string

// The roles.
const (
	Coordinator Role = "coordinator"
	Worker      Role = "worker"
	Client      Role = "client"
	Admin       Role = "admin"
)

var roles = []Role{Coordinator, Worker, Client, Admin}

// Settings is the content of profile.json.
type Settings struct {
	Format int `json:"format"`
	// Cluster tells this cluster from others.
	Cluster string        `json:"cluster"`
	Members []wire.Member `json:"coordinators"`
	// NATS, unless empty, lists the servers to use in place of embedded ones.
	NATS []string `json:"nats,omitempty"`

	// The rest is for coordinators. Name is one of Members.
	Name string `json:"name,omitempty"`
	// Listen replaces the member's host where that is no address of its machine.
	Listen string `json:"listen,omitempty"`
	// HTTP is the address of the status page, the metrics and the health routes.
	HTTP string `json:"http,omitempty"`
	// Data is the data folder. A relative path starts at the profile.
	Data string `json:"data,omitempty"`
	// Replicas is the number of copies in JetStream.
	Replicas int `json:"replicas,omitempty"`
	// Retention is how long a job is kept after its end; if zero, for ever.
	Retention Duration `json:"retention,omitempty"`
}

// A Duration is written like "36h".
type Duration time.Duration

// MarshalText writes what UnmarshalText reads.
func (d Duration) MarshalText() ([]byte, error) { return []byte(time.Duration(d).String()), nil }

// UnmarshalText reads a duration that is not negative.
func (d *Duration) UnmarshalText(text []byte) error {
	value, err := time.ParseDuration(string(text))
	if err == nil && value < 0 {
		err = fmt.Errorf("the duration %v is negative", value)
	}
	*d = Duration(value)
	return err
}

// A Profile is a folder that has been read. Printing one shows no key.
type Profile struct {
	Settings
	Dir string
	// Role is the one in its certificate.
	Role Role
	keys *keys
}

// Load reads the profile in dir, which must be for one of the wanted roles.
func Load(dir string, wanted ...Role) (*Profile, error) {
	p := &Profile{Dir: dir}
	var err error
	if p.Settings, err = readSettings(dir); err == nil {
		p.keys, err = readKeys(dir)
	}
	if err != nil {
		return nil, fmt.Errorf("the profile %s: %w", dir, err)
	}
	if p.Role = roleIn(p.keys.own.Leaf); !slices.Contains(wanted, p.Role) {
		return nil, fmt.Errorf("the profile %s is for the role %q, but this needs that of the %s", dir, p.Role, wanted[0])
	}
	if p.Role == Coordinator && p.Self().Name == "" {
		return nil, fmt.Errorf("the profile %s: the name %q is not among its coordinators", dir, p.Name)
	}
	return p, nil
}

// Self returns a coordinator's own entry.
func (s *Settings) Self() wire.Member {
	if i := slices.IndexFunc(s.Members, func(m wire.Member) bool { return m.Name == s.Name }); i >= 0 {
		return s.Members[i]
	}
	return wire.Member{}
}

// DataDir returns the path of a coordinator's data folder.
func (p *Profile) DataDir() string {
	if filepath.IsAbs(p.Data) {
		return p.Data
	}
	return filepath.Join(p.Dir, cmp.Or(p.Data, "data"))
}

func readSettings(dir string) (s Settings, err error) {
	text, err := os.ReadFile(filepath.Join(dir, settingsFile))
	if errors.Is(err, fs.ErrNotExist) {
		return s, fmt.Errorf("it has no %s; name one of the folders that geores init has made", settingsFile)
	}
	if err != nil {
		return s, err
	}
	// The format is read alone first, as another one may have other fields.
	var head struct{ Format int }
	if json.Unmarshal(text, &head) == nil && head.Format != format {
		return s, fmt.Errorf("it has format %d, but this program reads format %d", head.Format, format)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&s); err != nil {
		return s, fmt.Errorf("%s: %w", settingsFile, err)
	}
	return s, errors.Join(protocol.CheckName(s.Cluster), CheckMembers(s.Members))
}

func writeSettings(dir string, s Settings) error {
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	return atomic.WriteFile(filepath.Join(dir, settingsFile), bytes.NewReader(append(text, '\n')))
}
