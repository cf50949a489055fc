// Package protocol is how any program talks to a cluster's leader over NATS: the
// versioned encoding, the errors, and the requests that watch and end jobs. It
// knows no algebra. To submit jobs and read answers, use geores.Client.
//
// A message is a version, then msgpack with its fields by name. Fields are only
// ever added, and a reader skips those that it does not know: see Since.
package protocol
