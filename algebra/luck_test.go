package algebra

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

// Two primes that suit any lift.
const good, bad = 998244353, 754974721

func problem(t testing.TB, kind string, options Options, systems ...string) job.Images {
	t.Helper()
	for i := range systems {
		systems[i] = strings.ReplaceAll(systems[i], "P", fmt.Sprint(bad))
	}
	p, err := Open(request(kind, options, systems...))
	if err != nil {
		t.Fatal(err)
	}
	step, err := job.Next(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	return step.Images
}

func survey(t testing.TB, p job.Images) (job.Plan, []modular.Image) {
	t.Helper()
	plan, images, err := p.Survey(t.Context(), good)
	if err != nil {
		t.Fatal(err)
	}
	return plan, images
}

func TestABadPrimeIsNeverTrusted(t *testing.T) {
	for fault, text := range map[string]string{
		"divides a denominator":   "x,y;0;x^2-1/P, y-x",
		"divides a coefficient":   "x,y;0;P*x^2-x+1, y-x",
		"merges two roots":        "x,y;0;(x-1)*(x-1-P), y-x",
		"loses a root":            "x,y;0;(P+1)*x*y-y^2+y-1, x-y",
		"merges the form's value": "x,y;0;x^2-x, y-(P+1)*x+x^2",
		"adds a root":             "x,y;0;x-1, y-2, x+y-3-P",
		"adds a curve":            "x,y;0;x+y, x+(P+1)*y",
		"meets an inequation":     "x,y;0;x^2-1, y-x, x != P+1",
	} {
		for _, engine := range []string{"f4", "kronecker"} {
			p := problem(t, "solve", Options{"engine": engine}, text)
			right, _ := survey(t, p)
			if wrong, _, err := p.Survey(t.Context(), bad); err == nil && (wrong.Advice().Conclusive || wrong.Shape().Equal(right.Shape())) ||
				err != nil && !errors.Is(err, modular.ErrUnlucky) {
				t.Errorf("%s: a survey at a prime that %s passes for right: %v", engine, fault, err)
			}
			if _, err := right.Solve(t.Context(), bad, nil); len(right.Shape().Sections) > 0 && !errors.Is(err, modular.ErrUnlucky) {
				t.Errorf("%s: a later prime that %s: %v", engine, fault, err)
			}
		}
	}
}

func TestOnlyBezoutsBoundIsConclusive(t *testing.T) {
	for text, want := range map[string]bool{
		"x,y;0;x^2+y^2-5, x*y-2":    true,
		"x,y;0;x*y-1, x*y+x-3":      false,
		"x,y;0;(x-1)^2, y":          false,
		"x,y;0;x-1, y-2, x+y-3":     false,
		"x,y;0;x^2-2, y^2-3":        false, // the prime chose the form
		"x,y;101;x*y-1, x*y+x-3":    true,
		"x,y;0;x^2-1, y-x, x != -1": false,
	} {
		if plan, _ := survey(t, problem(t, "solve", Options{}, text)); plan.Advice().Conclusive != want {
			t.Errorf("%s: conclusive is %v", text, !want)
		}
	}
}

func TestRefusalsNeedASecondPrime(t *testing.T) {
	for _, p := range []job.Images{
		problem(t, "solve", withForm("0,1"), "x,y;0;x^2-x, y-(P+1)*x+x^2"),
		problem(t, "triangular", Options{}, "x,y;0;x+y, x+(P+1)*y"),
	} {
		survey(t, p)
		if _, _, err := p.Survey(t.Context(), bad); !errors.Is(err, modular.ErrUnlucky) || errors.As(err, new(*job.InputError)) {
			t.Errorf("got %v", err)
		}
	}
}

func TestFailuresSayWhy(t *testing.T) {
	const huge = "x,y,z;0;(x+y+z+1)^100000-x, (x-y+z+2)^100000-y, (x+y-z+3)^100000-z"
	for _, c := range []struct {
		request  Request
		badInput bool
		want     string
	}{
		{request("solve", Options{}, "x,y;0;x+z"), true, "system0:3:3"},
		{request("solve", Options{"engine": "f5"}, "x"), true, `not "f5"`},
		{request("solve", withForm("1"), "x-y"), true, "2 variable(s)"},
		{request("solve", withForm("1,0.5"), "x-y"), true, "not an integer"},
		{request("solve", withForm("1,1"), "x,y;0;x^2-1, y^2-1"), true, "does not separate the 4 solutions"},
		{request("solve", withForm("0,1"), "x,y;0;x^2*(x-1), y"), true, "does not separate the 2 solutions"},
		{request("solve", withForm("0,7"), "x,y;7;x-y, y^2-1"), true, "does not separate"},
		{request("union", Options{}, "x"), true, "takes 2"},
		{request("union", Options{}, "x;0;x", "x;7;x"), true, "characteristics"},
		{request("implies", Options{"expression": "z"}, "x,y;0;x"), true, "expression:1:1"},
		{request("groebner", Options{"eliminate": []string{"z"}}, "x,y;0;x"), true, `"z"`},
		{request("groebner", Options{"eliminate": []string{"x"}}, "x;0;x"), true, "must be left"},
		{request("triangular", Options{}, "x*y"), false, "triangular sets exist only for a finite set of solutions, and this one has dimension 1"},
		{request("solve", Options{"rur": true}, "x*y"), false, "dimension 1"},
		{request("solve", Options{"matrices": true}, "x*y"), false, "dimension 1"},
		{request("solve", Options{"rur": true}, "x,y;2;x^2+x, y^2+y"), false, "no one form separates"},
		{request("solve", withForm("1,1"), "x,y;2;x^2+x, y^2+y"), true, "does not separate the 4 solutions"},
		{request("solve", Options{}, huge), false, "too large"},
		{request("solve", Options{}, "(3*x+1000003)^30000-1"), false, "the answer is too large"},
	} {
		_, err := run(t.Context(), c.request)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.As(err, new(*job.InputError)) != c.badInput || errors.Is(err, modular.ErrUnlucky) {
			t.Errorf("%s %q: got %v, want %q", c.request.Kind, c.request.Inputs[0].Text, err, c.want)
		}
	}
}

func TestConfirmRefutesAnyWrongCoefficient(t *testing.T) {
	for _, p := range []job.Images{
		problem(t, "solve", Options{"local": true, "matrices": true}, "x,y;0;x^2+(y-1)^2-1, y-x^2"),
		problem(t, "solve", Options{}, "x,y,z;0;x*(y-3), x*(z^2-y), x*(x-1)*(y-z^2+x)"),
		problem(t, "solve", Options{}, "x;0;x^3-7*x+1"),
		problem(t, "union", Options{}, "x,y;0;x-5, y^2-2", "x,y;0;x*y-1"),
		problem(t, "groebner", Options{}, "x,y;0;"+cardinal),
		problem(t, "triangular", Options{}, "x,y;0;"+fourPoints),
	} {
		plan, _ := survey(t, p)
		images, err := plan.Solve(t.Context(), bad, nil)
		if err != nil {
			t.Fatal(err)
		}
		var residues [][]uint32
		for _, image := range images {
			residues = append(residues, image.Digits)
		}
		if err := plan.Confirm(t.Context(), bad, residues); err != nil {
			t.Fatal(err)
		}
		for section, vector := range residues {
			for i, right := range vector {
				vector[i] = (right + 12345) % bad
				if err := plan.Confirm(t.Context(), bad, residues); !errors.Is(err, modular.ErrRefuted) {
					t.Errorf("coefficient %d of section %d: %v", i, section, err)
				}
				vector[i] = right
			}
		}
	}
}

func TestConfirmChecksInequations(t *testing.T) {
	_, images := survey(t, problem(t, "solve", Options{}, "x,y;0;x^2-1, y-x, x != 1"))
	other := problem(t, "solve", Options{}, "x,y;0;x^2-1, y-x, x != -1")
	plan, _ := survey(t, other)
	if err := plan.Confirm(t.Context(), good, [][]uint32{images[0].Digits}); err == nil {
		t.Error("an excluded point is confirmed")
	}
}

// Workers keep plans by their content, and a plan keeps its systems.
func TestTwoSystemsNeverShareAPlan(t *testing.T) {
	p, q := problem(t, "solve", Options{}, "x^2-2"), problem(t, "solve", Options{}, "x^2-3")
	a, _ := survey(t, p)
	b, _ := survey(t, q)
	x, _ := a.MarshalBinary()
	y, _ := b.MarshalBinary()
	if _, err := q.ParsePlan(x); err == nil || slices.Equal(x, y) {
		t.Errorf("got %v", err)
	}
}

const katsura5 = "a,b,c,d,e;0;a+2*b+2*c+2*d+2*e-1, a^2+2*b^2+2*c^2+2*d^2+2*e^2-a, 2*a*b+2*b*c+2*c*d+2*d*e-b, " +
	"b^2+2*a*c+2*b*d+2*c*e-c, 2*b*c+2*a*d+2*b*e-d"

func TestLiftStopsWhenItHasEnough(t *testing.T) {
	p := problem(t, "solve", Options{"engine": "kronecker"}, katsura5)
	plan, images := survey(t, p)
	var shown []uint32
	image, err := plan.Lift(t.Context(), images[0], 50, func(digit []uint32) bool {
		shown = append(shown, digit...)
		return len(shown) == 3*len(digit)
	})
	if err != nil || image.Exponent != 3 || !slices.Equal(shown, image.Digits) {
		t.Errorf("exponent %d, %v", image.Exponent, err)
	}
	small, err := plan.Solve(t.Context(), 1000003, nil)
	if err != nil {
		t.Fatal(err)
	}
	if image, err := plan.Lift(t.Context(), small[0], 50, nil); err != nil || image.Exponent != 1 {
		t.Errorf("without roots of unity: exponent %d, %v", image.Exponent, err)
	}
	if off, _ := survey(t, problem(t, "solve", Options{"lift": "off"}, katsura5)); off.Advice().Lifts[0] || off.Advice().Exponent != 1 {
		t.Errorf("lift off: %+v", off.Advice())
	}
}

func TestSolveGivesOnlyWhatIsWanted(t *testing.T) {
	p := problem(t, "solve", Options{}, "x,y;0;x*y*(y-1)^2, x*(x-1)")
	plan, all := survey(t, p)
	for section := range all {
		wanted := make([]bool, len(all))
		wanted[section] = true
		images, err := plan.Solve(t.Context(), good, wanted)
		if err != nil || len(images) != 1 || images[0].Section != section || !slices.Equal(images[0].Digits, all[section].Digits) {
			t.Errorf("section %d: %v, %v", section, images, err)
		}
	}
}

// hasTrace tells F4's plans by their length: Kronecker learns nothing.
func hasTrace(plan job.Plan) bool {
	data, _ := plan.MarshalBinary()
	return len(data) > 200
}

func TestAutoChoosesTheCheaperEngine(t *testing.T) {
	expect(t, "a plane", census(byDefault(t, "solve", Options{}, "x,y,z;0;(x+y+z+1)^100000")), "2/0:1")
	for text, wantF4 := range map[string]bool{
		katsura5: true,
		// Expanded, the first equation has 300,000 terms.
		"a,b,c,d;0;(a+b+c+d+1)^50-a, a-2*b, b-c+1, c*d-1": false,
	} {
		if plan, _ := survey(t, problem(t, "solve", Options{}, text)); hasTrace(plan) != wantF4 {
			t.Errorf("%s: the engine is F4: %v", text, !wantF4)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := problem(t, "solve", Options{}, katsura5).Survey(ctx, good); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSurvey(b *testing.B) {
	for name, text := range map[string]string{"circle": "x^2+(y-1)^2-1, y-x^2", "katsura": katsura5, "surfaces": ritt} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				survey(b, problem(b, "solve", Options{}, text))
			}
		})
	}
}

func BenchmarkThreeQuadrics(b *testing.B) {
	r := request("solve", nil, "x^2+2*y^2-3*z^2+x*y+5*z-7, 3*x^2-y^2+z^2+4*y*z-x-2, x^2+y^2+2*z^2-6*x*z+y-11")
	for b.Loop() {
		if _, err := Run(b.Context(), r); err != nil {
			b.Fatal(err)
		}
	}
}
