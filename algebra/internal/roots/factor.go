package roots

import (
	"context"
	"math/big"
)

// IsRootOf reports whether the T of a site is a root of a. It must be a root of
// either a or b, and not of both, so refining it excludes one of them in the end.
func (s *Set) IsRootOf(ctx context.Context, site Site, a, b []*big.Int) (bool, error) {
	f, g := newPolynomial(a), newPolynomial(b)
	switch {
	case f.degree() == 0 || g.degree() == 0:
		return f.degree() > 0, nil
	case site.Rational != nil:
		return f.homogeneous(site.Rational, f.degree()).Sign() == 0, nil
	}
	root := s.refiner(site)
	for bits := 64; ; bits *= 2 {
		t, err := root.within(ctx, site.scale()-bits)
		switch {
		case err != nil:
			return false, err
		case f.over(t).accuracy() > 0:
			return false, nil
		case g.over(t).accuracy() > 0:
			return true, nil
		}
	}
}

// Fits reports whether the form maps a box into a site, which is not rational.
// Then the box holds no point of the set but the site's.
func (s *Set) Fits(site Site, root Root) bool { return (&enclosure{Set: s, site: site}).fits(root) }
