package interpolate

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
)

func randomPolys(r mpoly.Ring, count, terms, degree int, homogeneous bool, rng *rand.Rand) []mpoly.Poly {
	polys := make([]mpoly.Poly, count)
	for j := range polys {
		for range terms * j / max(count-1, 1) {
			e := make(mpoly.Monomial, r.Variables)
			for k := 0; k < degree && r.Variables > 0; k++ {
				if homogeneous || rng.IntN(4) > 0 {
					e[rng.IntN(len(e))]++
				}
			}
			polys[j].Append(r.Field.Random(rng), e)
		}
		polys[j] = r.Normalize(polys[j])
	}
	return polys
}

// valuesOn evaluates term by term, in two blocks.
func valuesOn(r mpoly.Ring, polys []mpoly.Poly, d Design) matrix.Dense {
	n := d.Len()
	values := matrix.New(n, len(polys))
	for _, block := range [][2]int{{0, n / 3}, {n / 3, n}} {
		points := d.Points(r.Field, block[0], block[1])
		for i := range points.Rows {
			for j, a := range polys {
				values.Row(block[0] + i)[j] = r.Evaluate(a, points.Row(i))
			}
		}
	}
	return values
}

func requireEqual(t *testing.T, r mpoly.Ring, got, want []mpoly.Poly, err error) {
	t.Helper()
	if err != nil || !slices.EqualFunc(got, want, func(a, b mpoly.Poly) bool { return r.Normalize(a).Equal(b) }) {
		t.Fatalf("%d variables modulo %d: other polynomials, error %v", r.Variables, r.Field.P, err)
	}
}

func search(t *testing.T, r mpoly.Ring, polys []mpoly.Poly, degree int, rng *rand.Rand) (found []mpoly.Poly, points int, err error) {
	s, err := NewSearch(r.Field, Bounds{slices.Repeat([]int{degree}, r.Variables), degree}, rng)
	if err != nil {
		return nil, 0, err
	}
	for err == nil && s.Design != nil {
		points += s.Design.Len()
		err = s.Absorb(t.Context(), r.Field, valuesOn(r, polys, s.Design), rng)
	}
	return s.Polys, points, err
}

func TestSearchAndSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 56 {
		// Modulo 1009, nodes are shared and terms are lost.
		r := mpoly.Ring{Field: field.New([]uint32{1009, 998244353}[i%2]), Variables: i % 7}
		degree := 1 + rng.IntN(9)
		want := randomPolys(r, 1+rng.IntN(4), 120, degree, i%3 == 0, rng)
		got, _, err := search(t, r, want, degree, rng)
		for try := 0; errors.Is(err, modular.ErrUnlucky) && r.Field.P < 2000 && try < 10; try++ {
			got, _, err = search(t, r, want, degree, rng)
		}
		requireEqual(t, r, got, want, err)
		d, err := Fit(r.Field, r.Variables, want, rng)
		if err == nil {
			got, err = Solve(t.Context(), r.Field, want, d, valuesOn(r, want, d))
		}
		requireEqual(t, r, got, want, err)
	}
}

func TestSolveNoticesAMissingTerm(t *testing.T) {
	r, rng := mpoly.Ring{Field: field.New(998244353), Variables: 3}, rand.New(rand.NewPCG(2, 2))
	whole := randomPolys(r, 2, 30, 5, false, rng)[1]
	part := []mpoly.Poly{{Coefficients: whole.Coefficients[1:], Exponents: whole.Exponents[3:]}}
	d, _ := Fit(r.Field, 3, part, rng)
	if _, err := Solve(t.Context(), r.Field, part, d, valuesOn(r, []mpoly.Poly{whole}, d)); !errors.Is(err, modular.ErrUnlucky) {
		t.Fatal(err)
	}
}

func TestADependentVariableTakesOneSlice(t *testing.T) {
	r, rng := mpoly.Ring{Field: field.New(998244353), Variables: 2}, rand.New(rand.NewPCG(3, 3))
	form := r.Constant(1)
	for range 40 {
		form = r.Mul(form, r.Add(r.Variable(0), r.Variable(1)))
	}
	got, points, err := search(t, r, []mpoly.Poly{form}, 40, rng)
	if requireEqual(t, r, got, []mpoly.Poly{form}, err); points != 3*41+1 {
		t.Fatalf("%d points, not two axes, a slice and a check", points)
	}
}

func TestRefusals(t *testing.T) {
	f, rng := field.New(998244353), rand.New(rand.NewPCG(4, 4))
	if _, err := NewSearch(field.New(13), Bounds{[]int{12}, 12}, rng); !errors.Is(err, ErrSmallField) {
		t.Error(err)
	}
	// The product of 1 + x over 40 variables has 2^40 terms.
	s, err := NewSearch(f, Bounds{slices.Repeat([]int{1}, 40), 40}, rng)
	for err == nil && s.Design != nil {
		points := s.Design.Points(f, 0, s.Design.Len())
		values := matrix.View(ones(points.Rows), points.Rows, 1)
		for i := range points.Rows {
			for _, x := range points.Row(i) {
				values.Data[i] = f.Mul(values.Data[i], f.Add(x, 1))
			}
		}
		err = s.Absorb(t.Context(), f, values, rng)
	}
	if large, ok := errors.AsType[*TooLargeError](err); !ok || large.Terms < 1<<39 || large.Terms > 1<<41 {
		t.Error(err)
	}
}

func TestFromLines(t *testing.T) {
	f, rng := field.New(101), rand.New(rand.NewPCG(5, 5))
	for i := range 28 {
		r, line, degree := mpoly.Ring{Field: f, Variables: 1 + i%4}, mpoly.Ring{Field: f, Variables: 1}, i%7
		want, centre := randomPolys(r, 3, 25, degree, false, rng), f.RandomVector(rng, r.Variables)
		d := Directions(f, r.Variables, degree, rng)
		if float64(d.Len()) != Lines(r.Variables, degree) {
			t.Fatalf("%d lines for degree %d in %d variables", d.Len(), degree, r.Variables)
		}
		directions, values := d.Points(f, 0, d.Len()), matrix.New(d.Len(), 3*(degree+1))
		for k := range d.Len() {
			var images []mpoly.Poly
			for v, z := range directions.Row(k) {
				images = append(images, line.AddScaled(line.Constant(centre[v]), line.Variable(0), z))
			}
			for j, a := range want {
				restricted := line.Substitute(a, images)
				for term, c := range restricted.Coefficients {
					values.Row(k)[3*int(restricted.Exponents[term])+j] = c
				}
			}
		}
		got, err := FromLines(t.Context(), f, centre, degree, d, values)
		requireEqual(t, r, got, want, err)
	}
}
