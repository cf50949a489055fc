// Package crt recovers a vector of fractions from its residues modulo primes.
//
// Nothing need be known about their size. A Vector follows a few fixed linear
// combinations of the entries until lattice reduction finds their common
// denominator, and so it tells when there are enough primes: for numerators and
// a denominator of N bits, a modulus of little more than N bits, where the
// reconstruction of each fraction by itself needs 2N. A few wrong images only
// delay that moment.
//
// Like any reconstruction without a bound on the size, the result is probable,
// not proved: check it modulo one more prime.
package crt
