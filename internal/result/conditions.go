package result

// Conditions tells which points of an answer's components are solutions, for a
// system with inequalities, roots, angles or irrational constants. The variables
// and the components are then those of a polynomial system with more unknowns.
type Conditions struct {
	// Unknowns lists those of the text.
	Unknowns []Unknown
	// RealOnly tells that only real points can be solutions.
	RealOnly bool
	// Kept counts the points of each component that meet the conditions. With
	// RealOnly it is Undecided for a part of positive dimension.
	Kept []int
}

// Undecided stands for a number of points.
const Undecided = -1

// An Unknown is one of an answer's variables, or else the angle in (-pi, pi]
// whose cosine is that variable and whose sine is the next.
type Unknown struct {
	Name     string
	Variable int
	Angle    bool
}

// A Text is what a report recalls of a system as it was written. It is no part
// of the JSON, which does not depend on that.
type Text struct {
	Equations int
	// Decimals tells that some fraction was written as a decimal.
	Decimals bool
}

// Unknowns lists those of the text.
func (a *Answer) Unknowns() []Unknown {
	if a.Conditions != nil {
		return a.Conditions.Unknowns
	}
	unknowns := make([]Unknown, len(a.Variables))
	for i, name := range a.Variables {
		unknowns[i] = Unknown{Name: name, Variable: i}
	}
	return unknowns
}

// Kept returns the number of points of a component that meet the conditions, or Undecided.
func (a *Answer) Kept(component int) int {
	if a.Conditions != nil {
		return a.Conditions.Kept[component]
	}
	return a.Components[component].Degree()
}

func conditions(a *Answer) format[Conditions] {
	unknown := func(c *coder, u *Unknown) {
		object(c, func() {
			field(c, "name", &u.Name, text)
			field(c, "variable", &u.Variable, natural)
			if optional(c, "angle", u.Angle, &u.Angle, boolean); u.Variable >= len(a.Variables) || u.Angle && u.Variable+1 == len(a.Variables) {
				c.fail("there is no such variable")
			}
		})
	}
	return func(c *coder, x *Conditions) {
		c.imaginaryUnit = true
		object(c, func() {
			field(c, "unknowns", &x.Unknowns, list(unknown))
			field(c, "real_only", &x.RealOnly, boolean)
			if field(c, "kept", &x.Kept, list(number)); len(x.Kept) != len(a.Components) {
				c.fail("kept has an entry for each component")
			}
		})
	}
}
