// Package protocol is how any program talks to a cluster's leader over NATS: the
// versioned encoding, the errors, and the requests that watch and end jobs. It
// knows no algebra. To submit jobs and read answers, use geores.Client.
//
// A message is Version, then msgpack with its fields by name. Within one Version
// fields are only added, and a reader skips those that it does not know.
package protocol
