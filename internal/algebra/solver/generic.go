package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/geores/geores/internal/algebra/stage"
	"github.com/geores/geores/internal/algebra/system"
	"github.com/geores/geores/internal/algebra/upoly"
)

// genericBits is the size of a field from which a random slice is generic but
// for a small chance. A smaller field is extended to that size.
const genericBits = 24

// genericCut returns the number of isolated points on a random slice of k rows,
// and the dimension of all that lies on it.
func (s *pass) genericCut(ctx context.Context, k int) (degree, dimension int, err error) {
	stage.Report(ctx, "measuring dimension %d", k)
	extension := s.extension()
	systems, err := s.randomSlice(k, extension)
	if err != nil {
		return 0, 0, err
	}
	points, _, err := s.exploreCut(ctx, systems)
	count := points.Points()
	if small := new(smallFieldError); errors.As(err, &small) && len(s.locus) == 1 && s.locus[0].unless == nil {
		count, points.Dimension, err = small.points, small.dimension, nil
	}
	if err == nil && count%extension != 0 {
		err = unlucky("a random slice is not generic")
	}
	return count / extension, points.Dimension, err
}

// extension returns the degree of a field in which random choices are generic.
func (s *pass) extension() int {
	if s.characteristic == 0 {
		return 1
	}
	return int(math.Ceil(genericBits / math.Log2(float64(s.f.P))))
}

// randomSlice cuts the cells by k random rows over the extension of the given degree.
func (s *pass) randomSlice(k, extension int) ([]*system.System, error) {
	if extension > 1 {
		return s.overExtension(0, k, extension)
	}
	rows := make([][]int64, k)
	for i := range rows {
		for range len(s.variables) + 1 {
			rows[i] = append(rows[i], int64(s.f.Random(s.rng)))
		}
	}
	return s.locus.sliced(rows), nil
}

// overExtension gives the cells the generator t of an extension as one more
// variable, so that each point appears once for each conjugate of t. Then come
// some free variables, and k random affine equations over the extension.
func (s *pass) overExtension(free, k, extension int) ([]*system.System, error) {
	var unknowns []string
	for i := range len(s.variables) + free {
		unknowns = append(unknowns, fmt.Sprint("x", i))
	}
	names := slices.Insert(slices.Clone(unknowns), len(s.variables), "t")
	equations := []string{inT(s.randomIrreducible(extension))}
	for range k {
		row := inT(upoly.Random(s.f, extension, s.rng))
		for _, x := range unknowns {
			row += fmt.Sprintf("+(%s)*%s", inT(upoly.Random(s.f, extension, s.rng)), x)
		}
		equations = append(equations, row)
	}
	slice, err := system.Read("slice", fmt.Appendf(nil, "%s\n%d\n%s\n", strings.Join(names, ","), s.f.P, strings.Join(equations, ",\n")))
	if err != nil {
		return nil, err
	}
	systems := make([]*system.System, len(s.locus))
	for i, c := range s.locus {
		systems[i] = c.Embed(names, nil).Join(slice)
	}
	return systems, nil
}

func inT(a upoly.Poly) string {
	text := "0"
	for e, c := range a {
		text += fmt.Sprintf("+%d*t^%d", c, e)
	}
	return text
}

// randomIrreducible draws monic polynomials until one has no factor in common
// with any T^(p^i) - T, for i up to half its degree (Ben-Or).
func (s *pass) randomIrreducible(degree int) upoly.Poly {
	t := upoly.Poly{0, 1}
	for {
		m := upoly.Poly(append(s.f.RandomVector(s.rng, degree), 1))
		ring, power, irreducible := upoly.NewQuotient(s.f, m), slices.Clone(t), true
		for i := 1; i <= degree/2 && irreducible; i++ {
			power = ring.Pow(power, uint64(s.f.P))
			irreducible = upoly.GCD(s.f, m, upoly.Sub(s.f, power, t)).Degree() == 0
		}
		if irreducible {
			return m
		}
	}
}
