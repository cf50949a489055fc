// Package algebra holds the mathematics of every kind of result, and the table of
// those kinds. It uses no network, disk, clock or logger.
//
// [Open] reads a request into a problem, whose steps a coordinator shares out among
// workers. [Run] does them all in the calling goroutine. Most programs want package
// geores, which adds threads, limits, progress and clusters.
package algebra
