package solver

import (
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"
)

// finish runs the rounds of a result.
func finish(t *testing.T, r Request, result *Result) error {
	t.Helper()
	p, err := New(r)
	if err != nil {
		t.Fatal(err)
	}
	var finished Outputs
	for {
		round, err := p.NextRound(result, finished)
		if err != nil {
			return err
		}
		if round.Pieces == 0 {
			return p.Attach(result, finished)
		}
		outputs := make([][]byte, round.Pieces)
		for i := range outputs {
			if outputs[i], err = p.Piece(t.Context(), result, finished, i); err != nil {
				return err
			}
		}
		finished = append(finished, outputs)
	}
}

func solved(t *testing.T, r Request) *Result {
	t.Helper()
	result, err := run(t.Context(), r)
	if err == nil {
		err = finish(t, r, result)
	}
	if err != nil {
		t.Fatalf("%s: %v", r.Inputs[0].Text, err)
	}
	return result
}

func verified(t *testing.T, text string, result *Result) (Evidence, error) {
	t.Helper()
	p, err := New(request(Solve, Options{}, text))
	if err != nil {
		t.Fatal(err)
	}
	return p.Verify(t.Context(), result)
}

var (
	genuineOnly  = Evidence{Proved, Probable}
	whollyProved = Evidence{Proved, Proved}
)

var provable = []struct {
	system string
	want   Evidence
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
		for _, options := range []Options{{Roots: RootsNone}, {Precision: 1}, {Roots: RootsAll, Precision: 1}, {Roots: RootsAll, Precision: 300}} {
			options.Certify = true
			result := solved(t, request(Solve, options, c.system))
			if got, err := verified(t, c.system, result); err != nil || got != c.want || result.Evidence != c.want {
				t.Errorf("%s, %+v: certified %v, verified %v and %v, want %v", c.system, options, result.Evidence, got, err, c.want)
			}
		}
	}
}

func TestCertifiedSetOperations(t *testing.T) {
	const a, b = "x,y; 0; x^2-1, y^2-x-3", "x,y; 0; x-1, y-2"
	for _, c := range []struct {
		kind Kind
		b    string
		want Evidence
	}{
		{Union, "x,y; 0; x^2-5, y-x, x+y != 0", genuineOnly},
		{Intersect, b, genuineOnly},
		{Minus, b, genuineOnly},
		{Minus, a, genuineOnly},
		// One system leaves out a point that the other has.
		{Union, b + ", x-1 != 0", Evidence{Probable, Probable}},
	} {
		if got := solved(t, request(c.kind, Options{Certify: true}, a, c.b)).Evidence; got != c.want {
			t.Errorf("%s with %s: got %v, want %v", c.kind, c.b, got, c.want)
		}
	}
	if _, err := New(request(Groebner, Options{Certify: true}, a)); err == nil {
		t.Error("a basis is taken for certifying")
	}
}

func TestAWrongAnswerIsWithheld(t *testing.T) {
	result := solved(t, request(Solve, Options{}, "x,y; 0; x^2-2, y-x-1"))
	for _, other := range []string{"x,y; 0; x^2-3, y-x-1", "x,y; 0; x^2-2, y-x-1, y^2-2y != 1"} {
		if err := finish(t, request(Solve, Options{Certify: true, Roots: RootsNone}, other), result); err == nil {
			t.Errorf("%s: certified as %v", other, result.Evidence)
		}
	}
}

func rejects(t *testing.T, system string, result *Result, reason string) {
	t.Helper()
	if _, err := verified(t, system, result); err == nil || !strings.Contains(err.Error(), reason) {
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
		rejects(t, c.claimed, solved(t, request(Solve, Options{Certify: true}, c.solved)), c.reason)
	}
}

// copied returns a result that shares nothing, not even within itself.
func copied(t *testing.T, r *Result) *Result {
	t.Helper()
	data, err := json.Marshal(r)
	c := new(Result)
	if err := errors.Join(err, json.Unmarshal(data, c)); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEveryChangedCoefficientIsRejected(t *testing.T) {
	for _, system := range []string{
		"x,y; 0; x^2+y^2-5, 3x*y+x-1/3", "x,y; 65521; x^2+y^2-5, 3x*y+x-1", "x,y; 0; (x^2+y^2-1)*(x-2)^2, (x^2+y^2-1)*(y^2-3)",
	} {
		result := solved(t, request(Solve, Options{Roots: RootsNone}, system))
		for i, c := range result.Components {
			for _, list := range slices.Concat([][]*big.Int{c.Form, c.Q, c.Denominators}, c.W, c.Slice) {
				for j, old := range list {
					list[j] = new(big.Int).Add(old, one)
					if _, err := verified(t, system, result); err == nil {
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
	result := solved(t, request(Solve, Options{Roots: RootsAll, Form: []string{"1", "0"}}, system))
	times := func(xs []*big.Int, k int64) {
		for i, x := range xs {
			xs[i] = product(x, big.NewInt(k))
		}
	}
	far := big.NewRat(100, 1)
	for reason, change := range map[string]func(r *Result){
		"component before it": func(r *Result) { r.Components = slices.Insert(r.Components, 0, r.Components[0]) },
		"in common":           func(r *Result) { r.Components = append(r.Components, r.Components[1]); r.Components[2].Multiplicity++ },
		"not sorted":          func(r *Result) { slices.Reverse(r.Components) },
		"components make it":  func(r *Result) { r.Dimension = 1 },
		"not primitive":       func(r *Result) { times(r.Components[0].Q, 2) },
		"positive leading":    func(r *Result) { times(r.Components[0].Q, -1) },
		"lowest terms":        func(r *Result) { times(r.Components[0].W[0], 3); times(r.Components[0].Denominators[:1], 3) },
		"positive denom":      func(r *Result) { times(r.Components[0].Denominators, 0) },
		"q is constant":       func(r *Result) { r.Components[0].Q = nil },
		"ends in a zero":      func(r *Result) { r.Components[0].Q = append(r.Components[0].Q, zero) },
		"no lower degree":     func(r *Result) { r.Components[0].W[1] = r.Components[0].Q },
		"denominators need":   func(r *Result) { r.Components[0].W = nil },
		"one form":            func(r *Result) { r.Components[1].Form[1] = one },
		"evidence.complete":   func(r *Result) { r.Evidence.Complete = Proved },
		"but there are 5":     func(r *Result) { r.Roots = r.Roots[1:] },
		"but there are 3":     func(r *Result) { r.Roots = r.Roots[:2] },
		"meet":                func(r *Result) { r.Roots[0] = r.Roots[1] },
		"roots[0] is out of":  func(r *Result) { r.Roots[0], r.Roots[1] = r.Roots[1], r.Roots[0] },
		"roots[4] is out of":  func(r *Result) { r.Roots[3], r.Roots[4] = r.Roots[4], r.Roots[3] },
		"roots[2] is out of":  func(r *Result) { r.Roots[2], r.Roots[3] = r.Roots[3], r.Roots[2] },
		"belongs to":          func(r *Result) { r.Roots[0].Component = 7 },
		"too wide":            func(r *Result) { r.Precision += 4 },
		"precision is not":    func(r *Result) { r.Precision = 1 << 30 },
		"the box needs":       func(r *Result) { r.Roots[0].Box = nil },
		"low end first":       func(r *Result) { r.Roots[0].Box[0].Re[0] = far },
		"not exact":           func(r *Result) { r.Roots[2].Box[1].Re[1] = far },
		"roots[1]: the box holds no": func(r *Result) {
			side := &r.Roots[1].Box[1].Re
			*side = Interval{side[1], far}
		},
		"roots[3]: the box holds no": func(r *Result) { r.Roots[3].Box[1].Im = Interval{far, far} },
		"not marked so": func(r *Result) {
			root, flat := &r.Roots[0], Interval{new(big.Rat), new(big.Rat)}
			root.Real, root.Box[0].Im, root.Box[1].Im = false, flat, flat
		},
	} {
		changed := copied(t, result)
		change(changed)
		rejects(t, system, changed, reason)
	}
}

func TestRootsOnTheEdgesOfTheirBoxes(t *testing.T) {
	// y is 1/3, z is (1 +- i)/2 and u is +-1 times the root of 2, at irrational points.
	const system = "x,y,z,u; 0; x^2-2, 3y-1, 2z^2-2z+1, u-x"
	result := solved(t, request(Solve, Options{Roots: RootsAll, Precision: 20}, system))
	tiny := new(big.Rat).SetFrac(one, new(big.Int).Lsh(one, 500))
	point := func(x *big.Rat) Interval { return Interval{x, x} }
	third, half := big.NewRat(1, 3), big.NewRat(1, 2)
	for _, root := range result.Roots {
		// The side for y is as long as it may be.
		root.Box[1] = Coordinate{Re: Interval{third, big.NewRat(1<<20+1, 3<<20)}, Im: point(new(big.Rat))}
		root.Box[2] = Coordinate{Re: point(half), Im: point(big.NewRat(int64(root.Box[2].Im[0].Sign()), 2))}
		root.Box[3].Im[0] = new(big.Rat)
	}
	if _, err := verified(t, system, result); err != nil {
		t.Fatal(err)
	}
	for reason, end := range map[string]func(r *Result) *big.Rat{
		"roots[0]: the box holds no": func(r *Result) *big.Rat { return r.Roots[0].Box[1].Re[0] },
		"roots[1]: the box holds no": func(r *Result) *big.Rat { return r.Roots[1].Box[3].Im[0] },
		"too wide":                   func(r *Result) *big.Rat { return r.Roots[0].Box[1].Re[1] },
	} {
		changed := copied(t, result)
		end(changed).Add(end(changed), tiny)
		rejects(t, system, changed, reason)
	}
}
