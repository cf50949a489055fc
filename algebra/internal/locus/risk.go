package locus

import (
	"slices"
)

// hugeBound stands for any larger one. No count can come near it, and it keeps
// the arithmetic finite.
const hugeBound = 1e100

// hazard returns a number H such that, if the profile is wrong, random slices over
// a field of q elements show it with a chance of at most H/q. If it is right, each
// slice fails to show it with no greater chance.
//
// Take the largest k at which it is wrong. Let it have c points there, where the
// stratum X has degree D; D is at most the bound U.
//
// If c > D, the slice meets a lower stratum. That makes a Chow form vanish, whose
// degree in the slice's coefficients is at most k times the stratum's.
//
// If c < D, the slice loses D - c points: they run together, or onto a
// hypersurface Z that holds the points at infinity, the zeros of the inequations
// and the higher strata, but no component of X. The degree z of Z follows from the
// profile, which is right above k. The eliminant of a generic form on the slice has
// degree D, and coefficients of degree kD in the slice's. So its resultant with its
// derivative, times the Chow form of the intersection of X and Z, is a polynomial
// of degree below kD(2D + z); and it vanishes at least once for each lost point.
// The mean order of vanishing at a random point is at most the degree over q
// (Dvir, Kopparty, Saraf and Sudan). By Markov's inequality the chance is at most
//
//	kD(2D + z) / (D - c)q,
//
// which is convex in D, and so largest at D = c + 1 or D = U. Thus it is quadratic
// only in the count that was seen, and linear in Bézout's bound. Beyond the end
// of the profile c is 0: further rows would find nothing on the last slice.
func (s *stratifier) hazard(p profile) (hazard float64) {
	z := 1.0
	for _, c := range s.Locus {
		for _, d := range c.InequationDegrees {
			z += float64(d)
		}
		if c.Unless != nil {
			z += float64(slices.Max(c.Unless.Degrees))
		}
	}
	lowest := s.lowest()
	for k := s.top(); k >= lowest; k-- {
		c, worst := 0.0, float64(p[0])
		if k < len(p) {
			c = float64(p[k])
		}
		if k > lowest && c > 0 {
			worst += s.bound(lowest, k-1)
		}
		worst += c * (2*c + z) // if c is right, this bounds the chance of losing a point
		if u := s.bound(k, k); c < u {
			worst = max(worst, (c+1)*(2*c+2+z), u*(2*u+z)/(u-c))
		}
		hazard, z = max(hazard, float64(k)*worst), z+c
	}
	// In a union, two points that run together on the border of a cell are both lost.
	return max(hazard, 1) * float64(min(len(s.Locus), 2))
}

// bound returns a bound on the degrees of all the strata of dimensions k to top.
//
// Those of a cell are components of n - k generic triangular combinations of its
// equations, so Bézout's inequality gives the product of the n - k largest degrees.
func (s *stratifier) bound(k, top int) (total float64) {
	for i, c := range s.Locus {
		if s.cells[i].Dimension < k {
			continue
		}
		degrees, bezout := slices.Sorted(slices.Values(c.Degrees)), 1.0
		for _, d := range degrees[max(len(degrees)-len(s.Variables)+k, 0):] {
			bezout = min(bezout*float64(d), hugeBound)
		}
		if bounds := s.cells[i].Bounds; bounds != nil {
			sum := 0.0
			for _, b := range bounds[k:min(top+1, len(bounds))] {
				sum += b
			}
			bezout = min(bezout, sum)
		}
		total += bezout
	}
	return total
}
