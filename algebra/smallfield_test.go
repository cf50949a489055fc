package algebra

import (
	"fmt"
	"testing"
)

// Each of these vanishes at all the points of a slice from a field of the size
// that the count of points alone would suggest.
func TestHighDegreesDoNotHideACurve(t *testing.T) {
	for _, c := range []struct{ system, want string }{
		{"x,y;1031;x-y, x^1031-x != 0", "1/0:1"},
		{"x,y;1031;x*(y-1), x^1030-1 != 0", "1/0:2"},
		{"x,y;1031;y*(x^515-1), y^2-y", "0/1:515 1/0:1"},
		{"x,y;2;x-y, (x^1024-x)*(x^2048-x)*(x^4096-x) != 0", "1/0:1"},
		{"x,y;3;x^2-y, x^729-x != 0", "1/0:2"},
		{"x,y,z;65521;x*y, x*z, (x^65521-x)+(y^65521-y) != 0", "1/0:1 2/0:1"},
		{"x,y,z,u;5;u*x-2+2*z+z^2, u+x+1, u+x+1 != 0, z != 0", ""},
		{"x,y;31;x-y, x^31-x != 0, y != 0", "1/0:1"},
	} {
		expect(t, c.system, census(answer(t, "solve", Options{}, c.system)), c.want)
	}
	for system, expression := range map[string]string{"x,y;1031;x-y": "x^1031-x", "x,y;2;x-y": "x^1024-x", "x,y,z;5;x-y*z": "x^625-x"} {
		if answer(t, "implies", Options{"expression": expression}, system).Holds {
			t.Errorf("%s implies %s", system, expression)
		}
	}
}

// With a, b and c of degrees 2, 3 and 5, each of a+b, a+c and b+c lies in a proper
// subfield. These are the 30 conjugates of (a+b, a+c).
const formless = "x,y,a;2;a^2+a+1, (x+a)^3+(x+a)+1, (y+a)^5+(y+a)^2+1"

func TestSmallFieldsGiveAnAnswer(t *testing.T) {
	for _, c := range []struct {
		system, want string
		bare         int
	}{
		{"x,y;2;x^2+x, y^2+y", "0/1:2 0/1:2", 0},
		{"a,b,c,d;2;a*b+c+d, b*c+a+1, a^2+a, b^2+b, c^2+c, d^2+d", "0/1:2 0/1:1 0/1:1", 0},
		{"x,y,g;2;x*y+g, x+y+g+1, g^3+g+1, x^8+x, y^8+y", "0/1:3 0/1:3", 0},
		{"x,y;3;x^2*(x^2-1), y^3-y", "0/1:3 0/1:3 0/2:3", 0},
		{"x,y;2;(x^2+x)*(y^2+y)", "1/0:4", 1},
		{"x,y,z;2;z*(x^2+x), z*(y^2+y), z^2+z", "0/1:1 0/1:1 0/1:1 0/1:1 2/0:1", 1},
		{"a,b,c,d,e;2;a*b, b*c, c*d, d*e", "2/0:3 3/0:1", 2},
	} {
		r := answer(t, "solve", Options{"local": true}, c.system)
		expect(t, c.system, census(r), c.want)
		for i, m := range r.Components {
			if m.Bare() != (i >= len(r.Components)-c.bare) || (m.Multiplicity > 1) != (len(m.Local) > 0) {
				t.Errorf("%s: component %d is %v", c.system, i, m)
			}
		}
		if _, err := verified(t, c.system, r); err != nil {
			t.Errorf("%s: %v", c.system, err)
		}
		for seed := range uint64(4) {
			if !sameBytes(r, byDefault(t, "solve", Options{"local": true, "seed": seed}, c.system)) {
				t.Errorf("%s: seed %d changes the answer", c.system, seed)
			}
		}
	}
}

func TestAnOrbitMayHaveNoForm(t *testing.T) {
	basis := answer(t, "groebner", Options{"eliminate": []string{"a"}}, formless)
	system := asSystem(basis, basis.Basis)
	r := answer(t, "solve", Options{}, system)
	if expect(t, system, census(r), "0/1:30"); !r.Components[0].Bare() {
		t.Errorf("the form %v is said to separate", r.Components[0].Form)
	}
	if evidence, err := verified(t, system, r); err != nil || evidence == whollyProved {
		t.Errorf("%v, with %v", err, evidence)
	}
	expect(t, "triangular sets", len(answer(t, "triangular", Options{}, system).Sets), "1")
}

func TestAPointListedTwiceIsRejected(t *testing.T) {
	const system = "x,y;2;x^2+x, y^2+y"
	r := answer(t, "solve", Options{}, system)
	r.Components[1] = r.Components[0]
	rejects(t, system, r, "a point in common")
}

func TestSetOperationsOverSmallFields(t *testing.T) {
	const square, cube = "x,y,z;2;x^2+x, y^2+y, z", "x,y,z;2;x^2+x, y^2+y, z^2+z"
	for _, c := range []struct{ kind, a, b, want string }{
		{"union", square, "x,y,z;2;x^2+x, y^2+y, z*x+z+x, z^2+z", "4 0"},
		{"union", square, cube, "8 0"},
		{"union", cube, "x,y,z;2;x, y, z^2+z != 0", "6 1"},
		{"minus", cube, square, "4 0"},
		{"union", "x,y,z;2;x*y, z", "x,y,z;2;x*(x+1), y*z, z^2+z", "2 3"},
	} {
		r := answer(t, c.kind, Options{}, c.a, c.b)
		expect(t, fmt.Sprint(c.kind, " ", c.a, " and ", c.b), fmt.Sprint(r.Degree(0), r.Degree(1)), c.want)
	}
}
