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
// where a and b are numerators or U, and H is one more unknown. So each identity
// is a quadratic form F in the unknowns X, and if X is right to j digits, the
// residual F(X)/p^j has integer coefficients. Digit j of X solves a linear system
// modulo p and Q, whose right side is the lowest digit of the residual and whose
// matrix depends on digit 0 alone. That is inverted once (solve.go).
//
// The residual is kept up by blocks (residuals.go). When j is a power of two, j
// digits of it are computed afresh. Else let s be the largest power of two in j,
// and y the last s digits of X. Then F(X + p^(j-s) y) is F(X) plus p^(j-s) times
// the polar form of F at X and y, to 2s digits, and only the first 2s digits of X
// matter there. That turns 2s digits of the residual at j - s into s at j.
//
// Either step is an exact division by p^s, so it is done modulo as many other
// primes as its quotient has digits, by transforms in T (level.go, update.go). In all, k
// digits take k log k transforms of each polynomial. The changes between digits
// and residues take about k^2 products for each coefficient, at the speed of a
// matrix product, and outweigh the transforms from some 500 digits on; Cost says
// when a second lift at another prime is cheaper than going on.
//
// No number is ever longer than a word, the digits of Q and W are those of the
// answer, and the lift can stop after any digit.
package lift
