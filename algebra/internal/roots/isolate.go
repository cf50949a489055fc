package roots

import (
	"context"
	"errors"
	"math/big"
	"slices"
)

// A Site is the open disc around (Re + i Im) * 2^Exp of radius Radius * 2^Exp.
// If Im is 0, it is the real diameter alone. A rational root needs no disc.
type Site struct {
	Re, Im, Radius *big.Int
	Exp            int
	Rational       *big.Rat
}

// Isolate returns a site for each real root, in increasing order, and if all
// is set, one for each root above the real axis.
func (s *Set) Isolate(ctx context.Context, all bool) ([]Site, error) {
	sites, err := s.IsolatePart(ctx, all, 0, 1)
	if err != nil {
		return nil, err
	}
	return Join(sites, s.q.degree(), all)
}

// IsolatePart does one of some independent parts of Isolate. They take turns at
// the intervals of the real axis. The first also finds the rational roots; of
// several, the last finds those above the axis instead, if they are wanted.
func (s *Set) IsolatePart(ctx context.Context, all bool, part, parts int) (sites []Site, err error) {
	q, alone := s.q, parts == 1
	if q.coefs[0].Sign() == 0 {
		q = newPolynomial(q.coefs[1:])
	}
	if all && !alone {
		if parts--; part == parts {
			return isolateComplex(ctx, q)
		}
	}
	if sites, err = isolateReal(ctx, q, part, parts); err != nil {
		return nil, err
	}
	found := len(sites)
	if part == 0 && (found > 0 || !alone) {
		rationals, err := rationalRoots(ctx, q)
		if err != nil {
			return nil, err
		}
		for _, t := range rationals {
			sites = append(sites, Site{Rational: t})
		}
	}
	if part == 0 && q.degree() < s.q.degree() {
		sites = append(sites, Site{Rational: new(big.Rat)})
	}
	if all && alone && found < q.degree() {
		upper, err := isolateComplex(ctx, q)
		return append(sites, upper...), err
	}
	return sites, nil
}

// Join turns the sites of all the parts, for that many roots, into those of
// Isolate. It leaves these as they are.
func Join(parts []Site, degree int, all bool) ([]Site, error) {
	type placed struct {
		Site
		low *big.Rat
	}
	var onAxis []placed
	var sites, upper []Site
	for _, site := range parts {
		switch {
		case site.Rational != nil:
			onAxis = append(onAxis, placed{site, site.Rational})
		case site.Im.Sign() == 0:
			onAxis = append(onAxis, placed{site, rat(new(big.Int).Sub(site.Re, site.Radius), site.Exp)})
		default:
			upper = append(upper, site)
		}
	}
	slices.SortFunc(onAxis, func(a, b placed) int { return a.low.Cmp(b.low) })
	for _, next := range onAxis {
		// No interval ends on a root, so a rational root follows the one that holds it.
		if last := len(sites) - 1; next.Rational != nil && last >= 0 && sites[last].endsAbove(next.Rational) {
			sites[last].Rational = next.Rational
		} else {
			sites = append(sites, next.Site)
		}
	}
	if all && len(sites)+2*len(upper) != degree {
		return nil, errors.New("the real and the complex roots do not add up to the degree")
	}
	return append(sites, upper...), nil
}

func (site Site) endsAbove(t *big.Rat) bool {
	return site.Rational == nil && rat(new(big.Int).Add(site.Re, site.Radius), site.Exp).Cmp(t) > 0
}
