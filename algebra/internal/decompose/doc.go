// Package decompose finds, modulo one prime, the irreducible components of a
// solution set and their prime ideals.
//
// The part of dimension k and degree D, a [Stratum], is known by its D points on a
// slice of k rows. A component owns whole factors of their polynomial, but may own
// several. To tell, the constants of the slice are moved along a random line, and
// the points follow as power series. They sweep a curve on each component, which
// is irreducible by Bertini's theorem.
//
//	Cells    cuts a system apart where a variable vanishes, which is cheap
//	Merge    factors the curve, and so groups the factors by component
//	Primes   interpolates the polynomials that vanish on a component's curves
//	Chain    turns a prime ideal into a regular chain
//
// Newton's iteration needs simple points. Where the equations give multiple ones,
// polynomials that vanish on the stratum are first interpolated from other slices.
//
// A small field has too few slices, so they are drawn over an extension. Its
// generator is one more coordinate, and each point appears with all its conjugates.
package decompose
