package algebra

import (
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/certify"
	"github.com/geores/geores/internal/job/direct"
	"github.com/geores/geores/internal/result"
)

func solved(t *testing.T, r Request) *outcome {
	t.Helper()
	found, err := run(t.Context(), r)
	if err != nil {
		t.Fatalf("%s: %v", r.Inputs[0].Text, err)
	}
	return found
}

func verified(t *testing.T, text string, found *outcome) (result.Evidence, error) {
	t.Helper()
	p, err := NewVerifier(request("solve", Options{}, text))
	if err != nil {
		t.Fatal(err)
	}
	return p.Verify(t.Context(), &found.Answer)
}

var (
	genuineOnly  = result.Evidence{Genuine: result.Proved, Complete: result.Probable}
	whollyProved = result.Evidence{Genuine: result.Proved, Complete: result.Proved}
)

var provable = []struct {
	system string
	want   result.Evidence
}{
	{"x,y; 0; x^2+y^2-5, x*y-1/3", whollyProved},
	{"x,y; 0; x^2-2, y^2+3", whollyProved},
	{"x,y,z; 0; x^2+1, y^2-2, z", whollyProved},
	{"x,y; 0; x^2-2, y-1, 2y-2", whollyProved},
	{"x,y; 0; x, y", whollyProved},
	{"x,y; 0; x^2+y^2-1", whollyProved},
	{"x,y; 0; x-x", whollyProved},
	{"x,y; 0; x, 3", whollyProved},
	{"x; 0; (x^2-2)^3*(3x-1)^2*(x^2+1)*x", whollyProved},
	{"x; 0; (x-1)*(x-2), (x-1)*(x-3)", whollyProved},
	{"x; 0; x-1, x-2", whollyProved},
	{"x; 0; x^9-2*(1000x-1)^2", whollyProved},
	{"x,y; 0; x*y-1, x^2-3", genuineOnly},
	{"x,y; 0; x*y-1, x", genuineOnly},
	{"x,y; 0; x^2+(y-1)^2-1, y-x^2", genuineOnly},
	{"x,y; 0; x^3-x, y^2-x-2, x+1 != 0", genuineOnly},
	{"x,y; 0; (x^2+y^2-1)*(x-2)^2, (x^2+y^2-1)*(y^2-3)", genuineOnly},
	{"x,y; 65521; x^2+y^2-5, x*y-3", whollyProved},
	{"x,y; 65521; (x^2+y^2-1)*(x-2)^2, (x^2+y^2-1)*(y^2-3)", genuineOnly},
	{"x,y; 2; x^2+x+1, y^2+x^2", genuineOnly},
}

func TestCertifiedAnswersVerify(t *testing.T) {
	for _, c := range provable {
		for _, options := range []Options{{"roots": "none"}, {"precision": 1}, {"roots": "all", "precision": 1}, {"roots": "all", "precision": 300}} {
			options["certify"] = true
			found := solved(t, request("solve", options, c.system))
			if got, err := verified(t, c.system, found); err != nil || got != c.want || found.Evidence != c.want {
				t.Errorf("%s, %+v: certified %v, verified %v and %v, want %v", c.system, options, found.Evidence, got, err, c.want)
			}
		}
	}
}

func TestCertifiedSetOperations(t *testing.T) {
	const a, b = "x,y; 0; x^2-1, y^2-x-3", "x,y; 0; x-1, y-2"
	for _, c := range []struct {
		kind string
		b    string
		want result.Evidence
	}{
		{"union", "x,y; 0; x^2-5, y-x, x+y != 0", genuineOnly},
		{"intersect", b, genuineOnly},
		{"minus", b, genuineOnly},
		{"minus", a, genuineOnly},
		// One system leaves out a point that the other has.
		{"union", b + ", x-1 != 0", result.Evidence{Genuine: result.Probable, Complete: result.Probable}},
	} {
		if got := solved(t, request(c.kind, Options{"certify": true}, a, c.b)).Evidence; got != c.want {
			t.Errorf("%s with %s: got %v, want %v", c.kind, c.b, got, c.want)
		}
	}
	if _, err := Open(request("groebner", Options{"certify": true}, a)); err == nil {
		t.Error("a basis is taken for certifying")
	}
}

func TestAWrongAnswerIsWithheld(t *testing.T) {
	found := solved(t, request("solve", Options{}, "x,y; 0; x^2-2, y-x-1"))
	for _, other := range []string{"x,y; 0; x^2-3, y-x-1", "x,y; 0; x^2-2, y-x-1, y^2-2y != 1"} {
		v, _ := NewVerifier(request("solve", Options{}, other))
		if evidence, err := certify.Prove(t.Context(), direct.NewDriver(Open, 0), v.setting, found.Components); err == nil {
			t.Errorf("%s: certified as %v", other, evidence)
		}
	}
}

func rejects(t *testing.T, system string, found *outcome, reason string) {
	t.Helper()
	if _, err := verified(t, system, found); err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("%s: got %v, want %q", system, err, reason)
	}
}

func TestClaimsBeyondTheEquations(t *testing.T) {
	for _, c := range []struct{ solved, claimed, reason string }{
		// As many solutions as Bezout's bound, but on a line of them.
		{"x,y; 0; x-1, y", "x,y; 0; x-1, 2x-2", "singular"},
		{"x,y; 0; x^2-1, y", "x,y; 0; x^3-x, y", "evidence.complete"},
		{"x; 0; x-1", "x; 0; x^2-1", "evidence.complete"},
		{"x; 0; (x-1)^2", "x; 0; (x-1)^3", "evidence.complete"},
		{"x; 0; (x-1)^3*(x-2)^2", "x; 0; (x-1)^2*(x-2)^3", "to order 3"},
		{"x,y; 0; x^2, y", "x,y; 0; x, y", "isolated and simple"},
		{"x,y; 0; x^2-1, y", "x,y; 0; x^2-1, y, x != 1", "inequation"},
		{"x,y; 7; x^2-1, y", "x,y; 7; x^2-1, y, x != 8", "inequation"},
		{"x,y; 7; x, y", "x,y; 11; x, y", "characteristic"},
		{"x,y; 0; x, y", "y,x; 0; x, y", "variables"},
	} {
		rejects(t, c.claimed, solved(t, request("solve", Options{"certify": true}, c.solved)), c.reason)
	}
}

// copied returns a result that shares nothing, not even within itself.
func copied(t *testing.T, r *outcome) *outcome {
	t.Helper()
	data, err := json.Marshal(r)
	c := new(outcome)
	if err := errors.Join(err, json.Unmarshal(data, c)); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEveryChangedCoefficientIsRejected(t *testing.T) {
	for _, system := range []string{
		"x,y; 0; x^2+y^2-5, 3x*y+x-1/3", "x,y; 65521; x^2+y^2-5, 3x*y+x-1", "x,y; 0; (x^2+y^2-1)*(x-2)^2, (x^2+y^2-1)*(y^2-3)",
	} {
		found := solved(t, request("solve", Options{"roots": "none"}, system))
		for i, c := range found.Components {
			for _, list := range slices.Concat([][]*big.Int{c.Form, c.Q, c.Denominators}, c.W, c.Slice) {
				for j, old := range list {
					list[j] = new(big.Int).Add(old, one)
					if _, err := verified(t, system, found); err == nil {
						t.Errorf("%s: component %d passes with %v", system, i, list)
					}
					list[j] = old
				}
			}
		}
	}
}

func TestChangedAnswersAreRejected(t *testing.T) {
	const system = "x,y; 0; (x^2-2)*(x^2+x+3)*(2x-7)^2, y-x^2-x"
	found := solved(t, request("solve", Options{"roots": "all", "form": []string{"1", "0"}}, system))
	times := func(xs []*big.Int, k int64) {
		for i, x := range xs {
			xs[i] = product(x, big.NewInt(k))
		}
	}
	far := big.NewRat(100, 1)
	for reason, change := range map[string]func(r *outcome){
		"component before it": func(r *outcome) { r.Components = slices.Insert(r.Components, 0, r.Components[0]) },
		"in common":           func(r *outcome) { r.Components = append(r.Components, r.Components[1]); r.Components[2].Multiplicity++ },
		"not sorted":          func(r *outcome) { slices.Reverse(r.Components) },
		"components make it":  func(r *outcome) { r.Dimension = 1 },
		"not primitive":       func(r *outcome) { times(r.Components[0].Q, 2) },
		"positive leading":    func(r *outcome) { times(r.Components[0].Q, -1) },
		"lowest terms":        func(r *outcome) { times(r.Components[0].W[0], 3); times(r.Components[0].Denominators[:1], 3) },
		"positive denom":      func(r *outcome) { times(r.Components[0].Denominators, 0) },
		"q is constant":       func(r *outcome) { r.Components[0].Q = nil },
		"ends in a zero":      func(r *outcome) { r.Components[0].Q = append(r.Components[0].Q, zero) },
		"no lower degree":     func(r *outcome) { r.Components[0].W[1] = r.Components[0].Q },
		"denominators need":   func(r *outcome) { r.Components[0].W = nil },
		"one form":            func(r *outcome) { r.Components[1].Form[1] = one },
		"evidence.complete":   func(r *outcome) { r.Evidence.Complete = result.Proved },
		"but there are 5":     func(r *outcome) { r.Roots = r.Roots[1:] },
		"but there are 3":     func(r *outcome) { r.Roots = r.Roots[:2] },
		"meet":                func(r *outcome) { r.Roots[0] = r.Roots[1] },
		"roots[0] is out of":  func(r *outcome) { r.Roots[0], r.Roots[1] = r.Roots[1], r.Roots[0] },
		"roots[4] is out of":  func(r *outcome) { r.Roots[3], r.Roots[4] = r.Roots[4], r.Roots[3] },
		"roots[2] is out of":  func(r *outcome) { r.Roots[2], r.Roots[3] = r.Roots[3], r.Roots[2] },
		"belongs to":          func(r *outcome) { r.Roots[0].Component = 7 },
		"too wide":            func(r *outcome) { r.Precision += 4 },
		"precision is not":    func(r *outcome) { r.Precision = 1 << 30 },
		"the box needs":       func(r *outcome) { r.Roots[0].Box = nil },
		"low end first":       func(r *outcome) { r.Roots[0].Box[0].Re.Low = far },
		"not exact":           func(r *outcome) { r.Roots[2].Box[1].Re.High = far },
		"roots[1]: the box holds no": func(r *outcome) {
			side := &r.Roots[1].Box[1].Re
			*side = result.Interval{Low: side.High, High: far}
		},
		"roots[3]: the box holds no": func(r *outcome) { r.Roots[3].Box[1].Im = result.Interval{Low: far, High: far} },
		"not marked so": func(r *outcome) {
			root, flat := &r.Roots[0], result.Interval{Low: new(big.Rat), High: new(big.Rat)}
			root.Real, root.Box[0].Im, root.Box[1].Im = false, flat, flat
		},
	} {
		changed := copied(t, found)
		change(changed)
		rejects(t, system, changed, reason)
	}
}

func TestRootsOnTheEdgesOfTheirBoxes(t *testing.T) {
	// y is 1/3, z is (1 +- i)/2 and u is +-1 times the root of 2, at irrational points.
	const system = "x,y,z,u; 0; x^2-2, 3y-1, 2z^2-2z+1, u-x"
	found := solved(t, request("solve", Options{"roots": "all", "precision": 20}, system))
	tiny := new(big.Rat).SetFrac(one, new(big.Int).Lsh(one, 500))
	point := func(x *big.Rat) result.Interval { return result.Interval{Low: x, High: x} }
	third, half := big.NewRat(1, 3), big.NewRat(1, 2)
	for _, root := range found.Roots {
		// The side for y is as long as it may be.
		root.Box[1] = result.Enclosure{Re: result.Interval{Low: third, High: big.NewRat(1<<20+1, 3<<20)}, Im: point(new(big.Rat))}
		root.Box[2] = result.Enclosure{Re: point(half), Im: point(big.NewRat(int64(root.Box[2].Im.Low.Sign()), 2))}
		root.Box[3].Im.Low = new(big.Rat)
	}
	if _, err := verified(t, system, found); err != nil {
		t.Fatal(err)
	}
	for reason, end := range map[string]func(r *outcome) *big.Rat{
		"roots[0]: the box holds no": func(r *outcome) *big.Rat { return r.Roots[0].Box[1].Re.Low },
		"roots[1]: the box holds no": func(r *outcome) *big.Rat { return r.Roots[1].Box[3].Im.Low },
		"too wide":                   func(r *outcome) *big.Rat { return r.Roots[0].Box[1].Re.High },
	} {
		changed := copied(t, found)
		end(changed).Add(end(changed), tiny)
		rejects(t, system, changed, reason)
	}
}
