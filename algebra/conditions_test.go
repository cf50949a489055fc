package algebra

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/result"
)

func runText(t *testing.T, kind, text string, options Options) Result {
	t.Helper()
	found, err := Run(t.Context(), Request{Kind: kind, Inputs: []Input{{Name: "in", Text: []byte(text)}}, Options: options})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return found
}

func unknownAt(root result.Root, u result.Unknown) complex128 {
	value := func(x result.Enclosure) complex128 {
		re, _ := x.Re.Low.Float64()
		im, _ := x.Im.Low.Float64()
		return complex(re, im)
	}
	if u.Angle {
		return complex(math.Atan2(real(value(root.Box[u.Variable+1])), real(value(root.Box[u.Variable]))), 0)
	}
	return value(root.Box[u.Variable])
}

// findsExactly checks that a system has the planted solutions and no other,
// also once its answer has been written and read back.
func findsExactly(t *testing.T, text string, planted ...[]complex128) {
	t.Helper()
	var written bytes.Buffer
	if err := runText(t, "solve", text, Options{"roots": "all", "imaginary": "I"}).WriteJSON(t.Context(), &written); err != nil {
		t.Fatal(err)
	}
	read, _, err := result.Read(t.Context(), &written)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	a := read.(*result.Answer)
	if len(a.Roots) != len(planted) || a.Degree(0) != len(planted) {
		t.Fatalf("%s: %d roots and %d solutions, want %v", text, len(a.Roots), a.Degree(0), planted)
	}
	for _, point := range planted {
		isReal := !slices.ContainsFunc(point, func(x complex128) bool { return imag(x) != 0 })
		if !slices.ContainsFunc(a.Roots, func(root result.Root) bool {
			return root.Real == isReal && slices.EqualFunc(a.Unknowns(), point, func(u result.Unknown, x complex128) bool {
				return cmplx.Abs(unknownAt(root, u)-x) < 1e-9*(1+cmplx.Abs(x))
			})
		}) {
			t.Fatalf("%s: %v is missing", text, point)
		}
	}
}

func reals(xs ...float64) (point []complex128) {
	for _, x := range xs {
		point = append(point, complex(x, 0))
	}
	return point
}

func TestPlantedUnderDenominators(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		xs, pole, k := rng.Perm(6)[:4], rng.IntN(6), 1+rng.IntN(5)
		text := fmt.Sprintf("(x-%d)*(x-%d)*(x-%d)*(x-%d)/(%[4]d-x) = 0\n1/(1/y) = %d*(x-%d)^-1 + 7", xs[0], xs[1], xs[2], xs[3], k, pole)
		var planted [][]complex128
		for _, x := range xs[:3] {
			if x != pole {
				planted = append(planted, reals(float64(x), float64(k)/float64(x-pole)+7))
			}
		}
		findsExactly(t, text, planted...)
	}
}

// At x, y = ±sqrt(m) the polynomial x*y + k*(x - y) - m is zero at two points, and far from it at the others.
func TestPlantedUnderInequalities(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 48 {
		m, k, tiny := []int{2, 3, 4, 7}[rng.IntN(4)], 3+rng.IntN(9), round%3-1
		relation := []string{">", ">=", "<", "<="}[round%4]
		text := fmt.Sprintf("x^2 = %d\ny^2 = %[1]d\n-(%[1]d - x*y - %d*(x - y) - %d*1e-200)/(x - 9) %s 0", m, k, tiny, relation)
		var planted [][]complex128
		for signs := range 4 {
			x, y := math.Sqrt(float64(m))*float64(signs%2*2-1), math.Sqrt(float64(m))*float64(signs/2*2-1)
			value := -(x*y + float64(k)*(x-y) - float64(m))
			if x == y {
				value = -float64(tiny)
			}
			if value > 0 && relation[0] == '>' || value < 0 && relation[0] == '<' || value == 0 && len(relation) == 2 {
				planted = append(planted, reals(x, y))
			}
		}
		findsExactly(t, text, planted...)
	}
	findsExactly(t, "x^300 = 2, x^299 > 1, x^600 >= 4", reals(math.Pow(2, 1.0/300)))
}

func TestPlantedAtConstants(t *testing.T) {
	constants := map[string]complex128{
		"sqrt(2)": math.Sqrt2, "sqrt(8)/3": math.Sqrt2 * 2 / 3, "(-5)^(1/3)": complex(-math.Cbrt(5), 0), "sqrt(3 + 2*sqrt(2))": 1 + math.Sqrt2,
		"I": 1i, "sqrt(-3)": complex(0, math.Sqrt(3)), "sqrt(1 - sqrt(2))": complex(0, math.Sqrt(math.Sqrt2-1)), "1/(1 + sqrt(2))": math.Sqrt2 - 1,
		"cos(pi/6)": complex(math.Sqrt(3)/2, 0), "2": 2,
	}
	rng, names := rand.New(rand.NewPCG(1, 3)), slices.Sorted(maps.Keys(constants))
	for range 20 {
		a, b, k := names[rng.IntN(len(names))], names[rng.IntN(len(names))], complex(float64(9+rng.IntN(9)), 0)
		text := fmt.Sprintf("(x - %s)*(x - %s - %g)*(x^2 - 50) = 0\ny = x^2 + 1", a, b, real(k))
		var planted [][]complex128
		for _, x := range []complex128{constants[a], constants[b] + k, 5 * math.Sqrt2, -5 * math.Sqrt2} {
			planted = append(planted, []complex128{x, x*x + 1})
		}
		findsExactly(t, text, planted...)
	}
	// Nearly real, and with its mirror image among the solutions.
	findsExactly(t, "(x - 1)^2 = (I*1e-60)^2", []complex128{1 + 1e-60i}, []complex128{1 - 1e-60i})
	// The other values of these constants leave x free.
	findsExactly(t, "(sqrt(2)*sqrt(3) + sqrt(6))*(x - 1) = 0", reals(1))
	// An isolated real point beside a line.
	findsExactly(t, "(x^2 - 2)*(x + I*y), (y - 1)*(x + I*y)", reals(math.Sqrt2, 1), reals(-math.Sqrt2, 1))
}

func TestPlantedUnderRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for range 20 {
		order, shift, values := 2+rng.IntN(3), rng.IntN(9), rng.Perm(7)[:3]
		text := fmt.Sprintf("(x + %d)^(1/%d) = y\n(y+3-%d)*(y+3-%d)*(y+3-%d) = 0\nz = abs(x)", shift, order, values[0], values[1], values[2])
		var planted [][]complex128
		for _, v := range values {
			if y := float64(v - 3); y >= 0 || order%2 == 1 {
				x := math.Pow(y, float64(order)) - float64(shift)
				planted = append(planted, reals(x, y, math.Abs(x)))
			}
		}
		findsExactly(t, text, planted...)
	}
}

func TestPlantedAngles(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for k := -12; k < 12; k++ {
		u, v, m, n := 2+rng.IntN(5), 2+rng.IntN(5), rng.IntN(7)-3, rng.IntN(7)-3
		text := fmt.Sprintf("tan(a) = %d\ncos(b) = -1/%d\nz = sin(%d*a + %d*b + %d*pi/12)", u, v, m, n, k)
		var planted [][]complex128
		for _, a := range []float64{math.Atan(float64(u)), math.Atan(float64(u)) - math.Pi} {
			for _, b := range []float64{math.Acos(-1 / float64(v)), -math.Acos(-1 / float64(v))} {
				planted = append(planted, reals(a, b, math.Sin(float64(m)*a+float64(n)*b+float64(k)*math.Pi/12)))
			}
		}
		findsExactly(t, text, planted...)
	}
}

// Whatever kinds there are, none may answer as if a condition were not there.
func TestKindsRefuseWhatTheyDoNotTake(t *testing.T) {
	for _, k := range table {
		if k.When != nil || k.TakesConditions {
			continue
		}
		r := Request{Kind: k.Name, Options: Options{}, Inputs: slices.Repeat([]Input{{Name: "in", Text: []byte("x^2 = 2, x > 0")}}, len(k.Inputs))}
		for _, flag := range k.Options {
			if d := flag.Describe(); d.Operand != "" {
				r.Options[d.Name] = "x"
			}
		}
		if _, err := Open(r); err == nil || !strings.Contains(err.Error(), k.Name+" cannot take an inequality") {
			t.Errorf("%s: got %v", k.Name, err)
		}
	}
}

func TestPointsAgreeWithExhaustiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	for round := range 60 {
		p, equations := []int{2, 3, 7, 11, 13, 17}[round%6], 1+rng.IntN(3)
		terms := func(x, y, z int) []int { return []int{1, x, y, z, x * y, y * z, x * x, z * z * z} }
		var rows [][]any
		text := fmt.Sprintf("x,y,z\n%d\nx + y != 1", p)
		for range equations {
			row := make([]any, len(terms(0, 0, 0)))
			for i := range row {
				row[i] = rng.IntN(p) * rng.IntN(2)
			}
			rows, text = append(rows, row), text+fmt.Sprintf(",\n%d+%d*x+%d*y+%d*z+%d*x*y+%d*y*z+%d*x^2+%d*z^3", row...)
		}
		var want [][]*big.Rat
		for i := range p * p * p {
			x, y, z := i/p/p, i/p%p, i%p
			if (x+y)%p != 1 && !slices.ContainsFunc(rows, func(row []any) bool {
				sum := 0
				for j, term := range terms(x, y, z) {
					sum += row[j].(int) * term
				}
				return sum%p != 0
			}) {
				want = append(want, []*big.Rat{big.NewRat(int64(x), 1), big.NewRat(int64(y), 1), big.NewRat(int64(z), 1)})
			}
		}
		expect(t, text, runText(t, "points", text, nil).(*result.PointList).Points, fmt.Sprint(want))
	}
}

func TestRationalPoints(t *testing.T) {
	found := runText(t, "points", "x*(3x - 1)*(x + 20)*(x - 10)^2*(x^2 - 2) = 0, y*x = 1, x < 11", nil)
	expect(t, "points", found.(*result.PointList).Points, "[[-20/1 -1/20] [1/3 3/1] [10/1 1/10]]")
}
