// Package worker lends the cores of any program to a cluster.
//
// A worker takes one task for each free core from the cluster's queue, runs it
// and reports to the leader. It keeps no state that matters: it may join and
// leave at any time, and it outlasts any outage of the coordinators.
package worker
