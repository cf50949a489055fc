// Package coordinator runs one of a cluster's coordinators inside any program.
//
// The coordinators keep the jobs in a Raft log. Their leader turns jobs into
// tasks, which a JetStream work queue hands to the workers. Each coordinator has
// a NATS server within it, unless its profile names an existing installation.
// A new cluster forms once all its coordinators have started; from then on a
// majority is enough.
package coordinator
