// Package job is the seam between the kinds of result and the machinery that
// runs them. The kinds know nothing of workers, and the machinery nothing of algebra.
//
// A [Request] is plain data. Opened, it is a [Problem]: an ordinary function
// that hands all its costly work to a [Driver], in steps of three sorts.
//
//	Images  a modular computation: surveyed, gathered, reconstructed and confirmed
//	Pieces  independent pieces of work, each of which gives some bytes
//	Jobs    requests of any kind, whose results come back
//
// There are two drivers. That of package direct does each step on the spot. That
// of [Next] replays the steps that are done from their recorded outputs, and
// stops at the first that is not, which a cluster then shares out. So the code
// between the steps runs many times, on many machines: it must be quick, take
// the same path everywhere, and pass on every error of the driver.
package job
