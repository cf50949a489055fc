package profile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/geores/geores/internal/wire"
)

const (
	// Replicas is the number of copies in JetStream, given as many servers.
	Replicas = 3
	// usersFile tells an existing NATS installation about the roles.
	usersFile = "nats-users.conf"
)

// A Blueprint describes a new cluster.
type Blueprint struct {
	// Hosts holds HOST or HOST:PORT for each coordinator.
	Hosts []string
	// Port is for the hosts that name none; by default, DefaultPort.
	Port      int
	Retention time.Duration
	// NATS names an existing installation by tls:// URLs. NATSAuthority, unless
	// empty, holds in PEM the authority behind its certificates.
	NATS          []string
	NATSAuthority []byte
}

// MemberName returns the name of the coordinator with a number.
func MemberName(number int) string { return fmt.Sprint(Coordinator, "-", number) }

// Check says what is wrong with a blueprint, if anything.
func (b Blueprint) Check() error {
	if !slices.Contains([]int{1, 3, 5}, len(b.Hosts)) {
		return fmt.Errorf("a cluster starts with 1, 3 or 5 coordinators, not %d", len(b.Hosts))
	}
	if b.Retention < 0 {
		return errors.New("the retention cannot be negative")
	}
	for _, server := range b.NATS {
		if u, err := url.Parse(server); err != nil || u.Scheme != "tls" || u.Host == "" || u.User != nil {
			return errors.New("name each NATS server as tls://HOST:PORT, with no password")
		}
	}
	return CheckMembers(b.members())
}

func (b Blueprint) members() []wire.Member {
	members := make([]wire.Member, len(b.Hosts))
	for i, host := range b.Hosts {
		members[i] = wire.Member{Name: MemberName(i + 1), Address: Address(host, cmp.Or(b.Port, DefaultPort))}
	}
	return members
}

// Create makes the keys of a new cluster, and writes its profiles into dir,
// which must be empty or absent. It returns their paths.
func Create(dir string, b Blueprint) (paths []string, err error) {
	if err := b.Check(); err != nil {
		return nil, err
	}
	if err := checkVacant(dir); err != nil {
		return nil, err
	}
	m := mint{natsAuthority: b.NATSAuthority, settings: Settings{
		Format: format, Cluster: "geores-" + strings.ToLower(rand.Text()[:12]), Members: b.members(), NATS: b.NATS,
		Retention: Duration(b.Retention),
	}}
	if m.authority, err = newAuthority(m.settings.Cluster); err != nil {
		return nil, err
	}
	write := func(role Role, name string) {
		if paths = append(paths, filepath.Join(dir, name)); err == nil {
			err = m.write(filepath.Join(dir, name), role, name)
		}
	}
	for _, member := range m.settings.Members {
		write(Coordinator, member.Name)
	}
	for _, role := range []Role{Worker, Client, Admin} {
		write(role, string(role))
	}
	if err == nil && len(b.NATS) > 0 {
		paths = append(paths, filepath.Join(dir, usersFile))
		err = os.WriteFile(filepath.Join(dir, usersFile), usersConfig(), privateFile)
	}
	return paths, err
}

// Enroll uses an admin's authority to write, into the vacant dir, the profile
// of the named one of members.
func (p *Profile) Enroll(dir, name string, members []wire.Member) error {
	if err := errors.Join(CheckMembers(members), checkVacant(dir)); err != nil {
		return err
	}
	m := mint{settings: p.Settings}
	m.settings.Members = members
	var errs [3]error
	m.authority.certificate, errs[0] = os.ReadFile(filepath.Join(p.Dir, authorityFile))
	m.authority.key, errs[1] = os.ReadFile(filepath.Join(p.Dir, authorityKeyFile))
	if p.has(natsAuthorityFile) {
		m.natsAuthority, errs[2] = os.ReadFile(filepath.Join(p.Dir, natsAuthorityFile))
	}
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	return m.write(dir, Coordinator, name)
}

// Relist writes members into this profile and those of its cluster that lie
// beside it, but for coordinators that are not among them at their address.
func (p *Profile) Relist(members []wire.Member) error {
	dir, err := filepath.Abs(p.Dir)
	if err != nil {
		return err
	}
	parent := filepath.Dir(dir)
	entries, err := os.ReadDir(parent)
	for _, entry := range entries {
		dir := filepath.Join(parent, entry.Name())
		s, unreadable := readSettings(dir)
		if unreadable == nil && s.Cluster == p.Cluster && (s.Name == "" || slices.Contains(members, s.Self())) {
			s.Members = members
			err = errors.Join(err, writeSettings(dir, s))
		}
	}
	return err
}

func (p *Profile) has(file string) bool {
	_, err := os.Stat(filepath.Join(p.Dir, file))
	return err == nil
}

// checkVacant allows empty folders, which may be where volumes are mounted.
func checkVacant(dir string) error {
	err := fs.WalkDir(os.DirFS(dir), ".", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			err = fmt.Errorf("%s is not empty, and keys are never overwritten", dir)
		}
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Exists reports whether dir holds all the profiles that Create would write,
// in working order and of one cluster.
func Exists(dir string, b Blueprint) bool {
	names := []string{string(Worker), string(Client), string(Admin)}
	for _, member := range b.members() {
		names = append(names, member.Name)
	}
	clusters := map[string]bool{}
	for _, name := range names {
		p, err := Load(filepath.Join(dir, name), roles...)
		if err != nil {
			return false
		}
		clusters[p.Cluster] = true
	}
	return len(clusters) == 1
}

// A mint makes the profiles of one cluster.
type mint struct {
	settings      Settings
	authority     pair
	natsAuthority []byte
}

func (m mint) write(dir string, role Role, name string) error {
	s, host := m.settings, ""
	switch role {
	case Coordinator:
		s.Name, s.Replicas = name, 1
		s.HTTP = httpAddress(s.Self())
		if cmp.Or(len(s.NATS), len(s.Members)) >= Replicas {
			s.Replicas = Replicas
		}
		host, _ = ClientLink.Of(s.Self().Address)
	case Worker, Client:
		s.Retention = 0 // the admin keeps it, for coordinators to come
	}
	own, err := certify(m.authority, role, host)
	if err != nil {
		return err
	}
	files := map[string][]byte{authorityFile: m.authority.certificate, certificateFile: own.certificate, keyFile: own.key}
	if role == Admin {
		files[authorityKeyFile] = m.authority.key
	}
	if len(m.natsAuthority) > 0 {
		files[natsAuthorityFile] = m.natsAuthority
	}
	if err := os.MkdirAll(dir, privateDir); err != nil {
		return err
	}
	for file, content := range files {
		if err := os.WriteFile(filepath.Join(dir, file), content, privateFile); err != nil {
			return err
		}
	}
	return writeSettings(dir, s)
}
