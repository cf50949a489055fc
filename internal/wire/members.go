package wire

// The subjects that concern the cluster rather than its jobs:
//
//	geores.admin.VERB    admins; the leader answers
//	geores.peer.NEWS     coordinators, to each other
const (
	AdminPrefix = "geores.admin."
	PeerPrefix  = "geores.peer."
)

// The admin's verbs, each with its request and its reply.
const (
	VerbMembers  = "members"  // nothing, []MemberStatus
	VerbAdd      = "add"      // Member, nothing
	VerbMove     = "move"     // Member, nothing; gives a member a new address
	VerbRemove   = "remove"   // Member, nothing
	VerbHandOver = "handover" // Member, nothing; done once that member leads
	VerbBackup   = "backup"   // BackupChunk without Data, BackupChunk
)

// A Member is a coordinator.
type Member struct {
	Name string `json:"name"`
	// Address is its host and the first of its ports.
	Address string `json:"address"`
}

// A BackupChunk is a piece of a snapshot of the ledger. When asked for a Digest
// that it does not hold, the leader takes a new snapshot and starts at its top;
// but only once for that Digest on one connection, so that asking again is cheap.
type BackupChunk struct {
	Digest       Digest
	Size, Offset int
	Data         []byte
}
