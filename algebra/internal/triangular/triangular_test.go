package triangular

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// somePoints draws points of a cube, and numbers them by the values of T.
func somePoints(f *field.Field, rng *rand.Rand, n, side, draws int) ([][]uint32, resolution.Resolution) {
	var points [][]uint32
	for range draws {
		point := make([]uint32, n)
		for i := range point {
			point[i] = uint32(rng.IntN(side))
		}
		points = append(points, point)
	}
	slices.SortFunc(points, slices.Compare)
	points = slices.CompactFunc(points, slices.Equal)
	ts, xs := make([]uint32, len(points)), make([]upoly.Poly, n)
	for t := range ts {
		ts[t] = uint32(t)
	}
	nodes := upoly.NewPoints(f, ts)
	for i := range xs {
		values := make([]uint32, len(points))
		for t, point := range points {
			values[t] = point[i]
		}
		xs[i] = nodes.Interpolate(values)
	}
	return points, resolution.FromCoordinates(upoly.NewQuotient(f, nodes.Product()), nil, xs)
}

// byDefinition groups points by the sizes of their fibres, from variable v on,
// and files each group under those sizes, the last variable's first.
func byDefinition(points [][]uint32, v int, sizes []int, groups map[string][][]uint32) {
	if v == len(points[0]) {
		groups[fmt.Sprint(sizes)] = points
		return
	}
	bySize := map[int][][]uint32{}
	for _, a := range points {
		fibre := map[uint32]bool{}
		for _, b := range points {
			if slices.Equal(a[v+1:], b[v+1:]) {
				fibre[b[v]] = true
			}
		}
		bySize[len(fibre)] = append(bySize[len(fibre)], a)
	}
	for size, group := range bySize {
		byDefinition(group, v+1, append([]int{size}, sizes...), groups)
	}
}

func TestDecomposeMatchesTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		f, n := field.New([]uint32{61, 998244353}[rng.IntN(2)]), 1+rng.IntN(4)
		points, r := somePoints(f, rng, n, 2+rng.IntN(4), 1+rng.IntN(50))
		sets, err := Decompose(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		want, got, ring := map[string][][]uint32{}, map[string][][]uint32{}, mpoly.Ring{Field: f, Variables: n}
		byDefinition(points, 0, nil, want)
		for _, set := range sets {
			got[fmt.Sprint(set.degrees())] = slices.DeleteFunc(slices.Clone(points), func(a []uint32) bool {
				return slices.ContainsFunc(set, func(g mpoly.Poly) bool { return ring.Evaluate(g, a) != 0 })
			})
		}
		if len(sets) != len(want) || !maps.EqualFunc(got, want, func(a, b [][]uint32) bool { return slices.EqualFunc(a, b, slices.Equal) }) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func BenchmarkDecompose(b *testing.B) {
	_, r := somePoints(field.New(998244353), rand.New(rand.NewPCG(2, 2)), 4, 5, 300)
	for b.Loop() {
		if _, err := Decompose(b.Context(), r); err != nil {
			b.Fatal(err)
		}
	}
}

func TestTheWayByBasesMatchesThatByPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		ring := mpoly.Ring{Field: field.New(61), Variables: 1 + rng.IntN(3)}
		_, r := somePoints(ring.Field, rng, ring.Variables, 2+rng.IntN(3), 1+rng.IntN(20))
		want, err := Decompose(t.Context(), r)
		basis, lexErr := quotient.BasisOfPoints(t.Context(), mpoly.Lex, r)
		if err != nil || lexErr != nil {
			t.Fatal(err, lexErr)
		}
		basis[0] = ring.Mul(basis[0], basis[0]) // which may make points multiple, and adds none
		ideal, err := f4.Basis(t.Context(), ring, basis, rng)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := OfIdeal(t.Context(), ideal, rng); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v (%v), want %v", got, err, want)
		}
	}
}
