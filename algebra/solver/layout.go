package solver

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/job/modular"
)

// A layout gives the coefficients of a shape their meaning. There is a section
// for each component, then one for each family.
type layout struct {
	dimension int
	// slice has a row for each dimension; dimension k uses the first k.
	slice      [][]int64
	components []componentLayout
	families   []familyLayout
}

// The section of a component holds its monic Q, less the leading 1, then the
// W of each variable. If the form is a variable, that W follows from Q and is
// left out.
type componentLayout struct {
	dimension, multiplicity, degree int
	form                            []*big.Int
}

// implied returns the variable whose W is left out, or -1.
func (c componentLayout) implied() int {
	first := slices.IndexFunc(c.form, isNonzero)
	if first < 0 || !isOne(c.form[first]) || slices.ContainsFunc(c.form[first+1:], isNonzero) {
		return -1
	}
	return first
}

func isNonzero(a *big.Int) bool { return a.Sign() != 0 }

func (c componentLayout) section() modular.Section {
	groups := 1 + len(c.form)
	if c.implied() >= 0 {
		groups--
	}
	return modular.Section{Groups: slices.Repeat([]int{c.degree}, groups)}
}

func (l *layout) shape() modular.Shape {
	return modular.Shape{Layout: encode(l.code), Sections: l.sections()}
}

func (l *layout) sections() (sections []modular.Section) {
	for _, c := range l.components {
		sections = append(sections, c.section())
	}
	for _, family := range l.families {
		sections = append(sections, family.section())
	}
	return sections
}

func parseLayout(shape modular.Shape) (*layout, error) {
	l := new(layout)
	if err := decode(shape.Layout, l.code); err != nil {
		return nil, err
	}
	if !shape.Equal(modular.Shape{Layout: shape.Layout, Sections: l.sections()}) {
		return nil, errEncoding
	}
	return l, nil
}

func (l *layout) code(c *codec) {
	number(c, &l.dimension)
	list(c, &l.slice, func(c *codec, row *[]int64) { list(c, row, number) })
	list(c, &l.components, func(c *codec, m *componentLayout) {
		number(c, &m.dimension)
		number(c, &m.multiplicity)
		number(c, &m.degree)
		integers(c, &m.form)
		if m.dimension < 0 || m.dimension > len(l.slice) || m.degree < 1 {
			c.fail()
		}
	})
	list(c, &l.families, func(c *codec, family *familyLayout) { family.code(c) })
}

// fits reports whether the layout is for n variables.
func (l *layout) fits(n int) bool {
	return !slices.ContainsFunc(l.slice, func(row []int64) bool { return len(row) != n+1 }) &&
		!slices.ContainsFunc(l.components, func(c componentLayout) bool { return len(c.form) != n })
}

// stratum returns the range of the components that have dimension k.
func (l *layout) stratum(k int) (from, to int) {
	for _, c := range l.components {
		if c.dimension < k {
			from++
		}
		if c.dimension <= k {
			to++
		}
	}
	return from, to
}
