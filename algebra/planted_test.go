package algebra

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

// seeds runs a property on so many seeds, times GEORES_TEST_DOSE if that is set.
func seeds(t *testing.T, count int, property func(t *testing.T, rng *rand.Rand)) {
	if dose, err := strconv.Atoi(os.Getenv("GEORES_TEST_DOSE")); err == nil {
		count *= dose
	}
	for seed := range uint64(count) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, rand.New(rand.NewPCG(seed, 0))) })
	}
}

// A planting is a system whose solutions are known by construction. In hidden
// coordinates u, each piece has its own values of u0 and so misses the others,
// and the ideal is the product of theirs.
type planting struct {
	rng            *rand.Rand
	n              int
	characteristic uint32
	// The coordinates are u_i = x_i + shear[i][j] x_j, summed over j > i.
	shear      [][]int64
	generators []string
	// degrees counts points by dimension and multiplicity.
	degrees map[[2]int]int
	// rational lists some isolated points, in hidden coordinates.
	rational [][]*big.Rat
}

func plant(rng *rand.Rand, characteristic uint32, finite bool) *planting {
	p := &planting{rng: rng, n: 2 + rng.IntN(2), characteristic: characteristic, generators: []string{"1"}, degrees: map[[2]int]int{}}
	for i := range p.n {
		p.shear = append(p.shear, make([]int64, p.n))
		for j := i + 1; j < p.n; j++ {
			p.shear[i][j] = rng.Int64N(3) - 1
		}
	}
	for level := range 1 + rng.IntN(5-p.n) { // degrees add up, and Kronecker pays for their product
		var piece []string
		switch choice := rng.IntN(6); {
		case choice == 0 && !finite:
			piece = p.variety(level)
		case choice == 1:
			piece = p.fatPoint(level)
		default:
			piece = p.points(level)
		}
		var products []string
		for _, f := range p.generators {
			for _, g := range piece {
				products = append(products, f+"*("+g+")")
			}
		}
		p.generators = products
	}
	if rng.IntN(3) == 0 { // a redundant equation
		p.generators = append(p.generators, fmt.Sprintf("u1*%s+%s", p.generators[0], p.generators[len(p.generators)-1]))
	}
	rng.Shuffle(len(p.generators), func(i, j int) { p.generators[i], p.generators[j] = p.generators[j], p.generators[i] })
	return p
}

// points plants a rational point, two close ones or two conjugate ones, with the
// multiplicity of a complete intersection.
func (p *planting) points(level int) []string {
	point := []*big.Rat{big.NewRat(int64(level), 1)}
	generators, count := []string{fmt.Sprintf("u0-%d", level)}, 1
	for i := 1; i < p.n; i++ {
		point = append(point, big.NewRat(p.rng.Int64N(5), 1+p.rng.Int64N(2)))
		generators = append(generators, fmt.Sprintf("u%d-%s+%d*(u0-%d)", i, point[i].RatString(), p.rng.IntN(3), level))
	}
	switch last := generators[p.n-1]; p.rng.IntN(3) {
	case 0:
		generators[p.n-1], count = fmt.Sprintf("(%s)*(%s-1/10^9)", last, last), 2
	case 1:
		generators[p.n-1], count, point = fmt.Sprintf("(%s)^2+%d", last, 1+p.rng.IntN(3)), 2, nil
	}
	multiplicity := 1
	for i, g := range generators {
		if p.rng.IntN(4) == 0 {
			e := 2 + p.rng.IntN(2)
			generators[i], multiplicity = fmt.Sprintf("(%s)^%d", g, e), multiplicity*e
		}
	}
	if p.degrees[[2]int{0, multiplicity}] += count; point != nil {
		p.rational = append(p.rational, point)
	}
	return generators
}

// fatPoint plants the square of the maximal ideal of a plane: three generators, multiplicity 3.
func (p *planting) fatPoint(level int) []string {
	z := fmt.Sprintf("(u0-%d)", level)
	p.degrees[[2]int{0, 3}]++
	return []string{z + "^2", z + "*u1", "u1^2", "u2-u1"}[:p.n+1]
}

// variety plants a hyperplane or a plane curve, perhaps doubled, or with an embedded part.
func (p *planting) variety(level int) []string {
	z := fmt.Sprintf("(u0-%d)", level)
	if p.n == 3 && p.rng.IntN(2) == 0 {
		degree := 1 + p.rng.IntN(3)
		p.degrees[[2]int{1, 0}] += degree
		return []string{fmt.Sprintf("%s^%d", z, 1+p.rng.IntN(2)), fmt.Sprintf("u1^%d+u1*u2^%d-u2-1", degree, max(degree-1, 0))}
	}
	p.degrees[[2]int{p.n - 1, 0}]++
	return [][]string{{z}, {z + "^2"}, {z + "^2", z + "*u1"}}[p.rng.IntN(3)]
}

func (p *planting) String() string {
	var variables, definitions []string
	for i, row := range p.shear {
		definition := fmt.Sprintf("u%d := x%d", i, i)
		for j := i + 1; j < p.n; j++ {
			definition += fmt.Sprintf("+(%d)*x%d", row[j], j)
		}
		variables, definitions = append(variables, fmt.Sprint("x", i)), append(definitions, definition)
	}
	return fmt.Sprintf("%s;%d;%s", strings.Join(variables, ","), p.characteristic, strings.Join(append(definitions, p.generators...), ", "))
}

func (p *planting) census() string {
	var entries []string
	for _, key := range slices.SortedFunc(maps.Keys(p.degrees), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		entries = append(entries, fmt.Sprintf("%d/%d:%d", key[0], key[1], p.degrees[key]))
	}
	return strings.Join(entries, " ")
}

// unshear turns hidden coordinates into the variables.
func (p *planting) unshear(u []*big.Rat) []*big.Rat {
	x := make([]*big.Rat, p.n)
	for i := p.n - 1; i >= 0; i-- {
		x[i] = new(big.Rat).Set(u[i])
		for j := i + 1; j < p.n; j++ {
			x[i].Sub(x[i], new(big.Rat).Mul(big.NewRat(p.shear[i][j], 1), x[j]))
		}
	}
	return x
}

func valueAt(a []*big.Int, t *big.Rat) *big.Rat {
	value := new(big.Rat)
	for _, c := range slices.Backward(a) {
		value.Add(value.Mul(value, t), new(big.Rat).SetInt(c))
	}
	return value
}

// lists reports whether a component over Q holds the point.
func lists(c result.Component, point []*big.Rat) bool {
	t := new(big.Rat)
	for i, x := range point {
		t.Add(t, new(big.Rat).Mul(x, new(big.Rat).SetInt(c.Form[i])))
	}
	for i, x := range point {
		want := new(big.Rat).Mul(x, valueAt(zpoly.Derivative(c.Q), t))
		if want.Mul(want, new(big.Rat).SetInt(c.Denominators[i])).Cmp(valueAt(c.W[i], t)) != 0 {
			return false
		}
	}
	return valueAt(c.Q, t).Sign() == 0
}

func TestEnginesFindWhatWasPlanted(t *testing.T) {
	seeds(t, 40, func(t *testing.T, rng *rand.Rand) {
		p := plant(rng, []uint32{0, 0, 0, 1<<31 - 1, 65521, 251}[rng.IntN(6)], false)
		r := answer(t, "solve", Options{"lift": []string{"auto", "off"}[rng.IntN(2)]}, p.String())
		expect(t, p.String(), census(r), p.census())
		for _, u := range p.rational {
			point := p.unshear(u)
			if p.characteristic == 0 && !slices.ContainsFunc(r.Components, func(c result.Component) bool { return c.Dimension == 0 && lists(c, point) }) {
				t.Errorf("%s: the point %v is missing", p, point)
			}
		}
	})
}
