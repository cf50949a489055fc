package groebner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/system"
)

// maxSubstitution bounds the exponents that one round of substitution may write
// down. What is larger is left to F4, which can be interrupted.
const maxSubstitution = 1 << 24

// A presentation is a system, expanded and in as few variables as is easy.
type presentation struct {
	ring                   mpoly.Ring
	equations, inequations []mpoly.Poly
	// coordinates holds the variables of the system, as affine forms.
	coordinates []mpoly.Poly
	// kept lists the variables of the system that are the last ones of the ring.
	kept []int
}

func expand(ctx context.Context, sys *system.System, f *field.Field, form []uint32, rng *rand.Rand) (*presentation, error) {
	n := len(sys.Variables)
	p := &presentation{ring: mpoly.Ring{Field: f, Variables: n, Order: mpoly.Grevlex}}
	if form != nil {
		p.ring.Variables++
	}
	var err error
	if p.equations, p.inequations, err = Generators(ctx, sys, p.ring, rng); err != nil {
		return nil, err
	}
	for v := range p.ring.Variables {
		p.coordinates, p.kept = append(p.coordinates, p.ring.Variable(v)), append(p.kept, v)
	}
	if p.coordinates = p.coordinates[:n]; form != nil {
		p.equations = append(p.equations, affineForm(p.ring, append(slices.Clip(form), f.Neg(1), 0)))
	}
	return p, nil
}

// present returns equations whose solutions, with their local algebras, are
// those of the system outside its inequations. Unless it is nil, the form
// becomes a new last variable.
func present(ctx context.Context, sys *system.System, f *field.Field, form []uint32, rng *rand.Rand) (*presentation, error) {
	p, err := expand(ctx, sys, f, form, rng)
	for more := err == nil; more; {
		more, err = p.substituteLinear(ctx)
	}
	if err != nil {
		return nil, err
	}
	p.equations = mergeUnivariate(p.ring, p.equations)
	p.invertInequations()
	return p, nil
}

// substituteLinear solves the linear equations for the first variables that
// they hold, and reports whether it has removed any. One variable always stays.
func (p *presentation) substituteLinear(ctx context.Context) (bool, error) {
	n := p.ring.Variables
	span, order := matrix.NewSpan(p.ring.Field, n+1), p.pivotOrder()
	if _, err := span.Add(ctx, p.linearRows().SelectColumns(order)); err != nil || span.Rank() == 0 || n == 1 {
		return false, err
	}
	solutions, free := span.Orthogonal()
	if !slices.Contains(free, n) {
		p.equations = []mpoly.Poly{p.ring.Constant(1)}
		return false, nil
	}
	free = free[:len(free)-1]
	ring := p.ring
	ring.Variables = max(len(free), 1)
	images := make([]mpoly.Poly, n)
	for j, v := range order[:n] {
		images[v] = affineForm(ring, solutions.Columns(j, j+1).Clone().Data)
	}
	others := slices.DeleteFunc(slices.Clone(p.equations), func(g mpoly.Poly) bool { return g.Degree() <= 1 })
	if substitutionSize(slices.Concat(others, p.inequations), images)*float64(ring.Variables) > maxSubstitution {
		return false, nil
	}
	p.ring, p.equations = ring, others
	for _, polys := range [][]mpoly.Poly{p.equations, p.inequations, p.coordinates} {
		for i, g := range polys {
			polys[i] = ring.Substitute(g, images)
		}
	}
	if len(free) == 0 { // the variable that stays stands for nothing
		p.equations, p.kept = append(p.equations, ring.Variable(0)), nil
		return false, ctx.Err()
	}
	for k, j := range free {
		free[k] = p.kept[order[j]]
	}
	p.kept = free
	return true, ctx.Err()
}

// pivotOrder lists the variables, and then the constant. Those that occur to a
// high degree come last, since a power of an affine form is dense.
func (p *presentation) pivotOrder() []int {
	n := p.ring.Variables
	order, degrees := make([]int, n+1), make([]uint32, n)
	for v := range order {
		order[v] = v
	}
	for _, g := range p.equations {
		for t := 0; t < g.Len() && g.Monomial(t).Degree() >= highDegree; t++ {
			for v, e := range g.Monomial(t) {
				degrees[v] = max(degrees[v], e/highDegree)
			}
		}
	}
	slices.SortStableFunc(order[:n], func(v, w int) int { return cmp.Compare(degrees[v], degrees[w]) })
	return order
}

// linearRows returns the equations of degree at most one, constant term last.
func (p *presentation) linearRows() matrix.Dense {
	n := p.ring.Variables
	var data []uint32
	for _, g := range p.equations {
		if g.Degree() > 1 {
			continue
		}
		row := make([]uint32, n+1)
		for i, c := range g.Coefficients {
			if v := slices.Index(g.Monomial(i), 1); v >= 0 {
				row[v] = c
			} else {
				row[n] = c
			}
		}
		data = append(data, row...)
	}
	return matrix.View(data, len(data)/(n+1), n+1)
}

// affineForm takes coefficients for the first variables, and then a constant.
func affineForm(ring mpoly.Ring, coefficients []uint32) (form mpoly.Poly) {
	for v, c := range coefficients {
		if c == 0 {
			continue
		}
		m := make(mpoly.Monomial, ring.Variables)
		if v < len(coefficients)-1 {
			m[v] = 1
		}
		form.Append(c, m)
	}
	return form
}

// substitutionSize bounds the number of products of terms in a substitution.
func substitutionSize(polys, images []mpoly.Poly) float64 {
	total := 0.0
	for _, g := range polys {
		for i := range g.Len() {
			size := 1.0
			for v, e := range g.Monomial(i) {
				if terms := images[v].Len(); e > 0 && terms > 1 {
					size *= powerLength(terms, e/2) * powerLength(terms, e-e/2)
				}
			}
			total += size
		}
	}
	return total
}

// powerLength returns the number of terms in a power of an affine form.
func powerLength(terms int, exponent uint32) float64 {
	length := 1.0
	for k := 1; k <= min(terms-1, int(exponent)); k++ {
		length *= float64(terms+int(exponent)-k) / float64(k)
	}
	return math.Round(length)
}

// invertInequations replaces each g != 0 by z*g = 1, with a new first variable
// z, and returns the number of those.
func (p *presentation) invertInequations() int {
	added := len(p.inequations)
	p.ring.Variables += added
	for _, polys := range [][]mpoly.Poly{p.equations, p.inequations, p.coordinates} {
		for i, g := range polys {
			polys[i] = ideals.Resize(g, p.ring.Variables)
		}
	}
	for z, g := range p.inequations {
		p.equations = append(p.equations, p.ring.Sub(p.ring.Mul(p.ring.Variable(z), g), p.ring.Constant(1)))
	}
	p.equations, p.inequations = slices.DeleteFunc(p.equations, func(g mpoly.Poly) bool { return g.Len() == 0 }), nil
	return added
}

// lastVariable returns the form whose matrix a grevlex basis shows best.
func (p *presentation) lastVariable() []uint32 {
	form := make([]uint32, len(p.coordinates))
	last := len(form) - 1
	if len(p.kept) > 0 {
		last = min(last, p.kept[len(p.kept)-1])
	}
	form[last] = 1
	return form
}
