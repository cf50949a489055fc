package solver

import (
	"cmp"
	"context"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/parallel"
)

// wantsRoots reports whether there are isolated points over Q to put in boxes.
func (p *Problem) wantsRoots(result *Result) bool {
	return p.options.Roots != RootsNone && p.kind != Implies && result.Characteristic == 0 &&
		len(result.Components) > 0 && result.Components[0].Dimension == 0
}

// isolatedPoints returns the components of dimension 0, which come first.
// The pieces of a result share them, and so what is learnt of zero coordinates.
func (p *Problem) isolatedPoints(r *Result) *roots.Set {
	p.pointsLock.Lock()
	defer p.pointsLock.Unlock()
	if r.points != nil {
		return r.points
	}
	var components []roots.Component
	for _, c := range r.Components {
		if c.Dimension == 0 {
			components = append(components, roots.Component{Q: c.Q, W: c.W, Denominators: c.Denominators})
		}
	}
	r.points = roots.NewSet(r.Components[0].Form, components)
	return r.points
}

// isolation is the round, of one piece, that gives each root a site.
func (p *Problem) isolation() roundKind {
	return roundKind{
		name:   "isolating the roots",
		pieces: func(*Result, Outputs) (int, error) { return 1, nil },
		piece: func(ctx context.Context, result *Result, _ Outputs, _ int) ([]byte, error) {
			sites, err := p.isolatedPoints(result).Isolate(ctx, p.options.Roots == RootsAll)
			return encode(func(c *codec) { list(c, &sites, codeSite) }), err
		},
	}
}

// enclosure is the round after isolation, which finds the box at each site.
func (p *Problem) enclosure() roundKind {
	return roundKind{
		name: "refining the roots",
		pieces: func(result *Result, finished Outputs) (int, error) {
			sites, err := lastSites(finished)
			each := p.sitesPerPiece(result)
			return (len(sites) + each - 1) / each, err
		},
		piece: p.enclose,
		attach: func(result *Result, finished Outputs) error {
			var all []Root
			for _, output := range finished[len(finished)-1] {
				var found []Root
				if err := decode(output, func(c *codec) { list(c, &found, codeRoot) }); err != nil {
					return err
				}
				all = append(all, found...)
			}
			result.Roots = p.isolatedPoints(result).Arrange(all)
			result.points = nil
			return nil
		},
	}
}

func (p *Problem) enclose(ctx context.Context, result *Result, finished Outputs, index int) ([]byte, error) {
	sites, err := lastSites(finished)
	if err != nil {
		return nil, err
	}
	each := p.sitesPerPiece(result)
	sites = sites[index*each : min(len(sites), (index+1)*each)]
	set, found, errs := p.isolatedPoints(result), make([]Root, len(sites)), make([]error, len(sites))
	err = parallel.For(ctx, len(sites), func(_, i int) {
		found[i], errs[i] = set.Enclose(ctx, sites[i], p.options.Precision)
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return nil, err
	}
	return encode(func(c *codec) { list(c, &found, codeRoot) }), nil
}

// sitesPerPiece makes a piece a few tenths of a second. A box takes an
// evaluation for each coordinate and about 8 for its root, each with numbers of
// about as many bits as there are points, plus the precision.
func (p *Problem) sitesPerPiece(result *Result) int {
	const wordProductsPerPiece, termOverhead = 5e8, 100
	degree := float64(len(result.Components[0].Q))
	words := (degree + float64(p.options.Precision)) / 64
	return 1 + int(wordProductsPerPiece/(float64(len(result.Variables)+8)*degree*(termOverhead+words*words)))
}

func lastSites(finished Outputs) (sites []roots.Site, err error) {
	isolated := finished[len(finished)-1]
	if len(isolated) != 1 {
		return nil, errEncoding
	}
	err = decode(isolated[0], func(c *codec) { list(c, &sites, codeSite) })
	return sites, err
}

func codeSite(c *codec, site *roots.Site) {
	if optional(c, &site.Rational, rational); site.Rational == nil {
		integer(c, &site.Re)
		integer(c, &site.Im)
		integer(c, &site.Radius)
		number(c, &site.Exp)
	}
}

func codeRoot(c *codec, root *Root) {
	number(c, &root.Component)
	flag(c, &root.Real)
	list(c, &root.Box, func(c *codec, x *Coordinate) {
		for end := range 2 {
			optional(c, &x.Re[end], rational)
			optional(c, &x.Im[end], rational)
		}
	})
}
