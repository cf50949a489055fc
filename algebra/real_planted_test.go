package algebra

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/result"
)

var plantedSets = flag.Int("sets", 40, "the number of real sets with known components to try")

// A shape is a curve in the strip |u| <= 1, with the components of what is made of it.
type shape struct {
	polynomial string
	// curve counts those of f = 0, which for a bounded shape are those of f <= 0 too.
	curve int
	// inside has the sign of u on each of f < 0, and arcs that on each of f = 0, v > 0.
	// Such a sign is 0 if the shape has no two halves.
	inside, arcs []int
}

var (
	boundedShapes = []shape{
		{"u^2 + v^2 - 1", 1, []int{0}, []int{0}},
		{"u^2 + v^2", 1, nil, nil},
		{"u^2 + v^2 + 1", 0, nil, nil},
		{"(u^2 + v^2 - 1)^2", 1, nil, []int{0}},
		{"(u^2 + v^2)^2 - u^2 + v^2", 1, []int{-1, 1}, []int{-1, 1}}, // a node
		{"v^2 - u^3*(1 - u)", 1, []int{0}, []int{0}},                 // a cusp
		{"(4u^2 - 1)^2 + v^2 - 1", 1, []int{-1, 1}, []int{-1, 1}},    // another
	}
	unboundedShapes = []shape{{"u", 1, nil, []int{0}}, {"u*(v^2 + 1) - v", 1, nil, []int{0}}}
)

// A place tells the components of a planted set apart: the strip, and the signs of u, v and z where they matter.
type place [4]int

// A plantedSet has a shape in each strip |X - 4i| <= 1 of some skew coordinates X
// and v, and may be lifted to more variables.
type plantedSet struct {
	text       string
	components map[place]bool
	locate     func(x []float64) place
}

func plantSet(rng *rand.Rand) plantedSet {
	relation, lift := []string{"=", "=", "arcs", "far arcs", "<=", "<"}[rng.IntN(6)], rng.IntN(9)
	shapes := boundedShapes
	if relation[0] != '<' {
		shapes = slices.Concat(boundedShapes, unboundedShapes)
	}
	k, l, a, b := rng.IntN(5)-2, rng.IntN(3)-1, rng.IntN(9)-4, rng.IntN(9)-4
	lines := []string{fmt.Sprintf("X := x + (%d)*y + (%d)", k, a), fmt.Sprintf("v := y + (%d)*X + (%d)", l, b)}
	var factors []string
	chosen, components := make([]shape, 1+rng.IntN(2+min(max(lift-5, 0), 1))), map[place]bool{}
	for i := range chosen {
		chosen[i] = shapes[rng.IntN(len(shapes))]
		factors = append(factors, "("+strings.ReplaceAll(chosen[i].polynomial, "u", fmt.Sprintf("(X - %d)", 4*i))+")")
		halves, sides, sheets := slices.Repeat([]int{0}, chosen[i].curve), []int{0}, []int{0}
		if relation == "<" {
			halves = chosen[i].inside
		} else if strings.HasSuffix(relation, "arcs") {
			halves, sides = chosen[i].arcs, []int{-1, 1}
		}
		if lift == 0 {
			sheets = []int{-1, 1}
		}
		for j := range len(halves) * len(sides) * len(sheets) {
			components[place{i, halves[j%len(halves)], sides[j/len(halves)%len(sides)], sheets[j/len(halves)/len(sides)]}] = true
		}
	}
	lines = append(lines, "f := "+strings.Join(factors, "*"))
	variables, relations := lifted(relation, lift)
	return plantedSet{variables + "\n0\n" + strings.Join(append(lines, relations), ",\n"), components, func(x []float64) (p place) {
		sign := func(x float64) int { return int(math.Copysign(1, x)) }
		X := x[0] + float64(k)*x[1] + float64(a)
		p[0] = int(math.Round(X / 4))
		u, v := X-4*float64(p[0]), x[1]+float64(l)*X+float64(b)
		if relation != "=" && relation != "<=" && len(chosen[p[0]].inside) == 2 {
			p[1] = sign(u)
		}
		if strings.HasSuffix(relation, "arcs") {
			p[2] = sign(v)
		}
		if lift == 0 {
			p[3] = sign(x[2])
		}
		return p
	}}
}

// lifted returns the variables and the relations of a planted set. All lifts but the first keep its components.
func lifted(relation string, lift int) (variables, relations string) {
	relations = map[string]string{"=": "f = 0", "arcs": "f = 0, v != 0", "far arcs": "f = 0, 100v^2 >= 1", "<=": "f <= 0", "<": "f < 0"}[relation]
	switch lift {
	case 0:
		return "x,y,z", relations + ", z^2 = v^2 + 1"
	case 1:
		return "x,y,z", relations + ", z^3 = v^2" // with an edge of cusps
	case 2:
		return "x,y,z", relations // a cylinder
	case 3:
		return "x,y,z", relations + ", (z - X)^2 = 0"
	case 4:
		return "x,y,z,w", relations + ", z = v^2, w = v*z, v*w = z^2" // an equation too many
	default:
		return "x,y", relations
	}
}

func TestRealMeetsEveryPlantedComponent(t *testing.T) {
	for seed := range uint64(*plantedSets) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			set := plantSet(rand.New(rand.NewPCG(seed, 16)))
			s, err := reread[*result.Sample](t, "real", set.text, nil)
			if err != nil {
				t.Fatalf("%s\n%v", set.text, err)
			}
			met := map[place]bool{}
			for _, point := range coordinates(s) {
				met[set.locate(point)] = true
			}
			if !maps.Equal(met, set.components) {
				t.Errorf("%s\nhas the components %v, but points in %v", set.text, set.components, met)
			}
		})
	}
}

func coordinates(s *result.Sample) (points [][]float64) {
	for _, root := range s.Roots {
		point := make([]float64, len(root.Box))
		for i, x := range root.Box {
			point[i], _ = x.Re.Low.Float64()
		}
		points = append(points, point)
	}
	return points
}
