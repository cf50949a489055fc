// Package lift takes a resolution of simple roots modulo a prime p to any
// power of p, one base-p digit at a time.
//
// It is Newton's iteration of Giusti, Lecerf and Salvy (Algorithm 1) in relaxed
// form. Let U = Q', so that x_i = W_i/U. Give each step of the program a
// numerator over U too, and write the step, or an equation, as an identity of
// polynomials over the p-adic integers:
//
//	sum of c * a * b = Q * H,
//
// where a and b are numerators or U, and H is one more unknown. Once digits 0
// to j-1 of all the unknowns are known, digit j of each identity is linear in
// their digits j, with coefficients that depend on digit 0 alone. So the
// Jacobian is inverted once, modulo p, and a digit costs two things:
//
//   - what the known digits contribute: a convolution along the digits, and a
//     carry. These are exact integers, kept as values at 2N points modulo p and
//     two or three other primes (channel.go);
//   - a linear solve modulo p and Q (lifter.go).
//
// Each digit of each unknown is transformed once and kept, no number is ever
// longer than a word, the digits of Q and W are those of the answer, and the
// lift can stop after any digit. The convolution is quadratic in the number of
// digits, but runs at the speed of a matrix product; Cost says when a second
// lift at another prime is cheaper than going on.
package lift
