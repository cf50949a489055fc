package algebra

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

func byDefault(t *testing.T, kind string, options Options, systems ...string) *outcome {
	t.Helper()
	result, err := run(t.Context(), request(kind, options, systems...))
	if err != nil {
		t.Fatalf("%s %q: %v", kind, systems, err)
	}
	return result
}

// matrixRing evaluates a program at matrices modulo a prime.
type matrixRing struct {
	f    *field.Field
	size int
}

func (r matrixRing) Sum(s system.Sum[matrix.Dense]) matrix.Dense {
	sum := matrix.New(r.size, r.size)
	for i := range r.size {
		sum.Row(i)[i] = s.Constant
		for _, m := range s.Linear {
			r.f.Vec.AddScaled(sum.Row(i), m.Value.Row(i), m.Coefficient)
		}
		for _, m := range s.Products {
			for k, c := range m.Left.Row(i) {
				r.f.Vec.AddScaled(sum.Row(i), m.Right.Row(k), r.f.Mul(c, m.Coefficient))
			}
		}
	}
	return sum
}

// checkRepresentation checks that matrices commute and satisfy the equations.
func checkRepresentation(t *testing.T, p *planting, size int, entry func(v, r, c int) *big.Rat) {
	t.Helper()
	f, text := field.New(1<<31-1), p.String()
	matrices := make([]matrix.Dense, p.n)
	for v := range matrices {
		matrices[v] = matrix.New(size, size)
		for i := range size * size {
			matrices[v].Row(i / size)[i%size], _ = f.FromRat(entry(v, i/size, i%size))
		}
	}
	ring := matrixRing{f, size}
	for _, a := range matrices {
		for _, b := range matrices {
			commutator := ring.Sum(system.Sum[matrix.Dense]{Products: []system.Product[matrix.Dense]{
				{Coefficient: 1, Left: a, Right: b}, {Coefficient: f.P - 1, Left: b, Right: a},
			}})
			if slices.Max(commutator.Data) != 0 {
				t.Fatalf("%s: the matrices do not commute", text)
			}
		}
	}
	s, _ := system.Read("planted", request("solve", Options{}, text).Inputs[0].Text)
	program, _ := s.Equations.Reduce(f)
	values, _ := system.Evaluate(t.Context(), program, ring, matrices)
	if slices.ContainsFunc(values, func(m matrix.Dense) bool { return slices.Max(m.Data) != 0 }) {
		t.Fatalf("%s: the matrices do not satisfy the equations", text)
	}
}

func TestMatricesRepresentTheQuotient(t *testing.T) {
	seeds(t, 10, func(t *testing.T, rng *rand.Rand) {
		p := plant(rng, 0, true)
		r := byDefault(t, "solve", Options{"matrices": true, "rur": true}, p.String())
		total := 0
		for key, count := range p.degrees {
			total += key[1] * count
		}
		if len(r.Matrices.Basis) != total || len(r.RUR.Chi.Numerators) != total+1 {
			t.Fatalf("%s: %d monomials and %d coefficients for %d solutions", p, len(r.Matrices.Basis), len(r.RUR.Chi.Numerators), total)
		}
		checkRepresentation(t, p, total, func(v, row, c int) *big.Rat {
			return new(big.Rat).SetFrac(r.Matrices.Entries[v].Numerators[row*total+c], r.Matrices.Entries[v].Denominator)
		})
	})
}

func TestLocalAlgebrasHaveTheMultiplicities(t *testing.T) {
	seeds(t, 15, func(t *testing.T, rng *rand.Rand) {
		p := plant(rng, 0, false)
		for _, c := range answer(t, "solve", Options{"local": true}, p.String()).Components {
			points := 0
			for _, piece := range c.Local {
				points += len(piece.Q) - 1
				checkLocalPiece(t, p, piece, c.Multiplicity)
			}
			if c.Multiplicity > 1 && points != len(c.Q)-1 || c.Multiplicity <= 1 && points > 0 {
				t.Errorf("%s: local algebras at %d points of multiplicity %d", p, points, c.Multiplicity)
			}
		}
	})
}

func checkLocalPiece(t *testing.T, p *planting, piece result.LocalPiece, multiplicity int) {
	total := 0
	for _, h := range piece.Hilbert {
		total += h
	}
	if total != multiplicity || len(piece.Basis) != total {
		t.Fatalf("%s: Hilbert function %v for multiplicity %d", p, piece.Hilbert, multiplicity)
	}
	if len(piece.Q) == 2 { // the entries are numbers
		checkRepresentation(t, p, total, func(v, r, c int) *big.Rat {
			x, _ := new(big.Rat).SetString(piece.Matrices[v][r][c].String())
			return x
		})
	}
}

func asSystem(r *outcome, polys []result.Polynomial) string {
	texts := []string{"0"}
	for _, g := range polys {
		texts = append(texts, g.String())
	}
	return fmt.Sprintf("%s;%d;%s", strings.Join(r.Variables, ","), r.Characteristic, strings.Join(texts, ","))
}

// grid returns a random subset of {0,1,2}^3, whose fibres have all sizes, as the
// zeros of the sum of the indicators of the other points.
func grid(rng *rand.Rand, characteristic int) (text string, points int) {
	text = fmt.Sprintf("x,y,z;%d;x*(x-1)*(x-2), y*(y-1)*(y-2), z*(z-1)*(z-2), 0", characteristic)
	for point := range 27 {
		if rng.IntN(3) == 0 {
			points++
			continue
		}
		text += "+1"
		for i, digit := range []int{point % 3, point / 3 % 3, point / 9} {
			text += fmt.Sprintf("*(%c-%d)*(%c-%d)", "xyz"[i], (digit+1)%3, "xyz"[i], (digit+2)%3)
		}
	}
	return text, points
}

func TestTriangularSetsPartitionThePoints(t *testing.T) {
	seeds(t, 6, func(t *testing.T, rng *rand.Rand) {
		text, points := grid(rng, []int{0, 32003}[rng.IntN(2)])
		r := byDefault(t, "triangular", Options{}, text)
		for i, set := range r.Sets {
			count := 1
			for k, g := range set {
				count *= int(g.Exponents[:len(g.Variables)][2-k])
			}
			points -= count
			expect(t, "a set's points", census(byDefault(t, "solve", Options{}, asSystem(r, set))), fmt.Sprint("0/1:", count))
			expect(t, "a set's other points", census(byDefault(t, "minus", Options{}, asSystem(r, set), text)), "")
			for _, other := range r.Sets[:i] {
				expect(t, "points of two sets", census(byDefault(t, "intersect", Options{}, asSystem(r, set), asSystem(r, other))), "")
			}
		}
		if points != 0 {
			t.Errorf("%s: %d points are in no set", text, points)
		}
	})
}

func TestBasesHaveTheSameSolutions(t *testing.T) {
	seeds(t, 10, func(t *testing.T, rng *rand.Rand) {
		text := plant(rng, []uint32{0, 0, 32003}[rng.IntN(3)], false).String()
		grevlex, lex := byDefault(t, "groebner", Options{}, text), byDefault(t, "groebner", Options{"order": "lex"}, text)
		if again := byDefault(t, "groebner", Options{}, asSystem(lex, lex.Basis)); !sameBytes(grevlex, again) {
			t.Errorf("%s: the bases %v and %v differ", text, grevlex.Basis, lex.Basis)
		}
		a, b := byDefault(t, "solve", Options{}, text), byDefault(t, "solve", Options{}, asSystem(grevlex, grevlex.Basis))
		if b.Evidence, b.Text = a.Evidence, a.Text; !sameBytes(a, b) { // those depend on the equations
			t.Errorf("%s: the basis %v has other solutions", text, grevlex.Basis)
		}
	})
}

// A set of points, lines and planes of space that often meet or contain each other.
func flats(rng *rand.Rand) []string {
	generators := []string{"1"}
	for range 1 + rng.IntN(2) {
		var products []string
		for _, v := range rng.Perm(3)[:1+rng.IntN(3)] {
			factor := fmt.Sprintf("*(%c-%d)", "xyz"[v], rng.IntN(2))
			for _, g := range generators {
				products = append(products, g+factor)
			}
		}
		generators = products
	}
	return generators
}

func TestSetOperationsObeyTheirLaws(t *testing.T) {
	seeds(t, 12, func(t *testing.T, rng *rand.Rand) {
		f, g := flats(rng), flats(rng)
		var products []string
		for _, x := range f {
			for _, y := range g {
				products = append(products, x+"*"+y)
			}
		}
		text := func(generators []string) string { return "x,y,z;0;" + strings.Join(generators, ",") }
		a, b, either, both, none := text(f), text(g), text(products), text(slices.Concat(f, g)), text([]string{"1"})
		set := func(kind string, a, b string) string { return fmt.Sprint(answer(t, kind, Options{}, a, b).Components) }
		for law, sides := range map[string][2]string{
			"union commutes":             {set("union", a, b), set("union", b, a)},
			"union is the product":       {set("union", a, b), set("minus", either, none)},
			"intersection commutes":      {set("intersect", a, b), set("intersect", b, a)},
			"absorption":                 {set("union", a, both), set("intersect", a, either)},
			"only the common part goes":  {set("minus", a, b), set("minus", a, both)},
			"what is added goes again":   {set("minus", either, b), set("minus", a, b)},
			"a superset leaves no point": {set("minus", a, either), "[]"},
		} {
			expect(t, fmt.Sprint(law, " for ", a, " and ", b), sides[0], sides[1])
		}
	})
}
