package profile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// Rights lists the subjects that a role may use. All others are refused.
type Rights struct{ Publish, Subscribe []string }

// inbox is where a role's replies go, so that no other role can read them.
func (r Role) inbox() string { return "_INBOX." + string(r) }

// Rights returns what the role may do, which is nothing if it is unknown.
func (r Role) Rights() Rights {
	const api = "$JS.API."
	inbox := r.inbox() + ".>"
	// An object is read by looking up its last message, then through a consumer
	// of its own with flow control.
	common := []string{
		protocol.PingSubject,
		api + "STREAM.INFO." + wire.BucketStream,
		api + "STREAM.MSG.GET." + wire.BucketStream,
		api + "CONSUMER.CREATE." + wire.BucketStream + ".>",
		api + "CONSUMER.DELETE." + wire.BucketStream + ".*",
		"$JS.FC.>",
	}
	switch r {
	case Coordinator:
		return Rights{[]string{">"}, []string{">"}}
	case Worker:
		return Rights{append(common,
			wire.WorkerSubject("*", "*"), wire.ObjectPrefix+"*", wire.ChunkPrefix+"*",
			api+"CONSUMER.INFO."+wire.TaskStream+".*",
			api+"CONSUMER.MSG.NEXT."+wire.TaskStream+".*",
			// The second form has a domain and an account before the stream.
			"$JS.ACK."+wire.TaskStream+".>", "$JS.ACK.*.*."+wire.TaskStream+".>",
		), []string{inbox, wire.OrdersSubject}}
	case Client:
		return Rights{append(common, protocol.ClientPrefix+"*"), []string{inbox}}
	case Admin:
		return Rights{append(common, protocol.ClientPrefix+"*", wire.AdminPrefix+"*"), []string{inbox}}
	}
	return Rights{}
}

// usersConfig gives the rights in the language of a NATS server's configuration.
func usersConfig() []byte {
	list := func(subjects []string) string {
		for i, subject := range subjects {
			subjects[i] = strconv.Quote(subject)
		}
		return strings.Join(subjects, ", ")
	}
	text := []byte("# Include this in a NATS account with JetStream. The server must trust\n" +
		"# authority.pem for clients, and have verify_and_map set.\nusers = [\n")
	for _, role := range roles {
		rights := role.Rights()
		text = fmt.Appendf(text, "  {user: \"CN=%s\", permissions: {\n    publish: [%s]\n    subscribe: [%s]\n  }}\n",
			role, list(rights.Publish), list(rights.Subscribe))
	}
	return append(text, "]\n"...)
}
