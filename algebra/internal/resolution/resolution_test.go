package resolution

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

const testPrime = 998244353

// ofPoints is the definition: Q is the product of the T - form(a), and W_i the
// sum of the a_i Q / (T - form(a)). It fails if the form does not separate.
func ofPoints(f *field.Field, form []uint32, points [][]uint32) (Resolution, bool) {
	r := Empty(f, form)
	for _, a := range points {
		one := Resolution{Field: f, Q: upoly.Poly{f.Neg(f.Vec.Dot(form, a)), 1}}
		for _, x := range a {
			one.W = append(one.W, upoly.Trim([]uint32{x}))
		}
		r = r.Merge(one)
	}
	return r, upoly.IsSquarefree(f, r.Q)
}

func randomPoints(f *field.Field, rng *rand.Rand, count, n int) (Resolution, [][]uint32) {
	for {
		points := make([][]uint32, count)
		for i := range points {
			points[i] = f.RandomVector(rng, n)
		}
		if r, ok := ofPoints(f, f.RandomVector(rng, n), points); ok {
			return r, points
		}
	}
}

func same(r, s Resolution) bool {
	return slices.Equal(r.Q, s.Q) && slices.EqualFunc(r.W, s.W, slices.Equal)
}

func TestWithFormMatchesTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ p, points int }{{2, 2}, {3, 3}, {5, 4}, {101, 12}, {testPrime, 1}, {testPrime, 150}, {1<<31 - 1, 200}} {
		f := field.New(uint32(c.p))
		for range 20 {
			r, points := randomPoints(f, rng, c.points, 3)
			form := f.RandomVector(rng, 3)
			want, separates := ofPoints(f, form, points)
			got, err := r.WithForm(t.Context(), form)
			if separates && (err != nil || !same(got, want) || !got.HasForm()) || !separates && !errors.Is(err, ErrNotSeparating) {
				t.Fatalf("%d points modulo %d: got %v, %v; want %v, %v", c.points, c.p, got, err, want, separates)
			}
		}
	}
}

func TestWithFormBeyondTheCharacteristic(t *testing.T) {
	// The 8 points (a, a^2) of F_8: squaring permutes them, but a + a^2 has pairs.
	f := field.New(2)
	ring := upoly.NewQuotient(f, upoly.Poly{0, 1, 0, 0, 0, 0, 0, 0, 1})
	r := FromCoordinates(ring, []uint32{1, 0}, []upoly.Poly{{0, 1}, {0, 0, 1}})
	want := FromCoordinates(ring, nil, []upoly.Poly{{0, 0, 0, 0, 1}, {0, 1}})
	if got, err := r.WithForm(t.Context(), []uint32{0, 1}); err != nil || !same(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if _, err := r.WithForm(t.Context(), []uint32{1, 1}); !errors.Is(err, ErrNotSeparating) {
		t.Errorf("x + y: %v", err)
	}
}

func TestSplitAndFilter(t *testing.T) {
	f, rng := field.New(testPrime), rand.New(rand.NewPCG(2, 2))
	r, points := randomPoints(f, rng, 70, 3)
	for _, a := range points[:30] {
		a[0] = f.Mul(a[1], a[2])
	}
	r, _ = ofPoints(f, r.Form, points)
	on, _ := ofPoints(f, r.Form, points[:30])
	off, _ := ofPoints(f, r.Form, points[30:])
	a, _ := NewAlgebra(r)
	ring := mpoly.Ring{Field: f, Variables: 3}
	factor := r.Zeros(a.Values([]mpoly.Poly{ring.Sub(ring.Variable(0), ring.Mul(ring.Variable(1), ring.Variable(2)))})...)
	if !same(r.Restrict(factor), on) || !same(r.Without(factor), off) {
		t.Error("the points with x = yz are not split off")
	}
	if common, ok := r.Common(on); !ok || !slices.Equal(common, on.Q) {
		t.Error("a subset is not the common part")
	}
	first, _ := ofPoints(f, r.Form, points[:1])
	if got := r.OnHyperplanes([][]uint32{{0, 1, 0, f.Neg(points[0][1])}}); !slices.Equal(got, first.Q) {
		t.Errorf("on the hyperplane: got %v, want %v", got, first.Q)
	}
}

func grid(sizes ...int) [][]int64 {
	points := [][]int64{nil}
	for _, size := range sizes {
		var longer [][]int64
		for _, a := range points {
			for x := range size {
				longer = append(longer, append(slices.Clone(a), int64(x)))
			}
		}
		points = longer
	}
	return points
}

func TestCanonicalFormDependsOnThePointsAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, c := range []struct {
		points [][]int64
		want   []int64
	}{
		{grid(1, 1, 3), []int64{0, 0, 1}},
		{grid(3, 1, 1), []int64{1, 0, 0}},
		{grid(2, 1, 2), []int64{2, 0, 1}},
		{grid(2, 2, 2, 2), []int64{9, -4, 2, 1}},
		{[][]int64{{0, 1}, {1, 0}, {0, 0}}, []int64{-1, 1}},
	} {
		for _, p := range []uint32{testPrime, 1<<31 - 1, 65521} {
			f := field.New(p)
			var points [][]uint32
			for _, a := range c.points {
				points = append(points, Residues(f, a))
			}
			r, _ := ofPoints(f, f.RandomVector(rng, len(c.want)), points)
			if got, err := r.CanonicalForm(t.Context()); err != nil || !reflect.DeepEqual(got, c.want) {
				t.Errorf("%v modulo %d: got %v, %v; want %v", c.points, p, got, err, c.want)
			}
		}
	}
}

func TestCanonicalFormMayNotExist(t *testing.T) {
	// x is in F_4 but not in F_2, and y = 0 or 1: x + y repeats the values of x.
	f := field.New(2)
	ring := upoly.NewQuotient(f, upoly.Poly{1, 1, 0, 0, 1})
	r := FromCoordinates(ring, nil, []upoly.Poly{{0, 1, 1}, {1}})
	if _, err := r.CanonicalForm(t.Context()); !errors.Is(err, ErrNoForm) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkForms(b *testing.B) {
	f, rng := field.New(testPrime), rand.New(rand.NewPCG(4, 4))
	for _, d := range []int{100, 1000} {
		r, _ := randomPoints(f, rng, d, 7)
		form := f.RandomVector(rng, 7)
		b.Run(fmt.Sprint("change/", d), func(b *testing.B) {
			for b.Loop() {
				_, _ = r.WithForm(b.Context(), form)
			}
		})
		a, _ := NewAlgebra(r)
		b.Run(fmt.Sprint("count/", d), func(b *testing.B) {
			for b.Loop() {
				_, _ = a.valueCount(b.Context(), form)
			}
		})
	}
}

func TestSubstitute(t *testing.T) {
	f, rng := field.New(testPrime), rand.New(rand.NewPCG(5, 5))
	sys, err := system.Read("test", []byte("x^2+3*x*y+5*x*z-y*z+7, (x+y+1)^5*z-2/3, x"))
	if err != nil {
		t.Fatal(err)
	}
	program, _ := sys.Equations.Reduce(f)
	r, points := randomPoints(f, rng, 80, 3)
	a, _ := NewAlgebra(r)
	values, _ := a.Substitute(t.Context(), program)
	for _, point := range points {
		want, _ := system.Evaluate(t.Context(), program, system.Points{Field: f}, point)
		for i, value := range values {
			if got := upoly.Evaluate(f, value, f.Vec.Dot(r.Form, point)); got != want[i] {
				t.Fatalf("output %d at %v: got %d, want %d", i, point, got, want[i])
			}
		}
	}
}
