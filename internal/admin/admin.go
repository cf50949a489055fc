// Package admin makes the requests of the admin's role, and keeps the profiles
// in step with the changes of membership that it asks for.
package admin

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// An Admin is a connection to a cluster. Its requests outlast a change of leader.
type Admin struct {
	profile *profile.Profile
	conn    *nats.Conn
}

// Connect uses an admin's profile.
func Connect(ctx context.Context, p *profile.Profile) (*Admin, error) {
	conn, err := p.Dial(ctx, zap.NewNop())
	if err != nil {
		return nil, err
	}
	return &Admin{profile: p, conn: conn}, nil
}

// Close ends the connection.
func (a *Admin) Close() { a.conn.Close() }

// Members lists the coordinators.
func (a *Admin) Members(ctx context.Context) ([]wire.Member, error) {
	described, err := protocol.Call[[]protocol.MemberStatus](ctx, a.conn, wire.AdminPrefix+wire.VerbMembers, struct{}{})
	members := make([]wire.Member, len(described))
	for i, member := range described {
		members[i] = wire.Member{Name: member.Name, Address: member.Address}
	}
	return members, err
}

// Add admits a new coordinator, and writes its profile into dir.
func (a *Admin) Add(ctx context.Context, member wire.Member, dir string) error {
	return a.enroll(ctx, wire.VerbAdd, member, dir)
}

// Replace gives a stopped coordinator's place to a new one of the same name,
// and writes its profile into dir.
func (a *Admin) Replace(ctx context.Context, member wire.Member, dir string) error {
	return a.enroll(ctx, wire.VerbMove, member, dir)
}

func (a *Admin) enroll(ctx context.Context, verb string, member wire.Member, dir string) error {
	members, err := a.Members(ctx)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(members, func(m wire.Member) bool { return m.Name == member.Name }); i >= 0 {
		members[i] = member
	} else {
		members = append(members, member)
	}
	if err := a.profile.Enroll(dir, member.Name, members); err != nil {
		return err
	}
	err = a.ask(ctx, verb, member)
	switch {
	case errors.Is(err, protocol.Invalid):
		return errors.Join(err, os.RemoveAll(dir)) // which held nothing before
	case err != nil:
		return fmt.Errorf("%w; if the status lists %s at %s, its profile is in %s", err, member.Name, member.Address, dir)
	}
	return a.profile.Relist(members)
}

// Remove takes a stopped coordinator out of the cluster.
func (a *Admin) Remove(ctx context.Context, name string) error {
	members, err := a.Members(ctx)
	if err != nil {
		return err
	}
	// The profile still lists one whose removal was broken off.
	named := func(m wire.Member) bool { return m.Name == name }
	if !slices.ContainsFunc(members, named) && !slices.ContainsFunc(a.profile.Members, named) {
		return protocol.Errorf(protocol.Invalid, "%.80q is not a member", name)
	}
	if err := a.ask(ctx, wire.VerbRemove, wire.Member{Name: name}); err != nil {
		return err
	}
	return a.profile.Relist(slices.DeleteFunc(members, named))
}

// HandOver returns once the named coordinator leads.
func (a *Admin) HandOver(ctx context.Context, name string) error {
	return a.ask(ctx, wire.VerbHandOver, wire.Member{Name: name})
}

func (a *Admin) ask(ctx context.Context, verb string, member wire.Member) error {
	_, err := protocol.Call[struct{}](ctx, a.conn, wire.AdminPrefix+verb, member)
	return err
}
