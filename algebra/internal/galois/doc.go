// Package galois finds the Galois group G of an irreducible polynomial over Q,
// and Lagrange resolvents.
//
// The degrees of the factors modulo a prime are the cycle lengths of an element
// of G (Dedekind). They can only show that G is large, and as a rule they show
// that it holds the alternating group; the discriminant then settles it.
//
// Otherwise, up to degree 11, Stauduhar's descent finds G. Let z be the roots,
// scaled to be algebraic integers, and let G lie in U. For a maximal subgroup H
// of U take an integer polynomial F whose stabilizer in U is H. Then G permutes
// the values v_a = F(z_a(1), .., z_a(n)) as it does the cosets a H, so:
//
//   - if no value is an integer, G lies in no conjugate of H;
//   - if v_a is an integer and no other value equals it, G lies in a H a^-1.
//
// The first shows in certified approximations of the roots. For the second, the
// product of m - v_b over all cosets is an integer for any integer m. So v_a is m
// once it is nearer to m than the inverse of the product of the other factors.
// That takes a precision in proportion to the index of H, and is the one place,
// besides a huge discriminant, where the answer may be left probable.
package galois
