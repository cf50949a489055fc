package images

import (
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

// A layout gives the coefficients of a shape their meaning. There is a section
// for each component, then one for each list.
type layout struct {
	dimension int
	// slice has a row for each dimension; dimension k uses the first k.
	slice      [][]int64
	components []componentLayout
	lists      []list
}

// A list is the section of some polynomials. Its tag is that of its derivation.
type list struct {
	tag string
	canonical.Support
}

// The section of a component holds its monic Q, less the leading 1, then the
// W of each variable. If the form is a variable, that W follows from Q and is
// left out.
type componentLayout struct {
	dimension, multiplicity, degree int
	form                            []*big.Int
}

// bare reports whether the component has no form, and so no coefficients: a small
// field may lack a slice or a form for it.
func (c componentLayout) bare() bool { return len(c.form) == 0 }

// implied returns the variable whose W is left out, or -1.
func (c componentLayout) implied() int {
	first := slices.IndexFunc(c.form, isNonzero)
	if first < 0 || !zpoly.IsOne(c.form[first]) || slices.ContainsFunc(c.form[first+1:], isNonzero) {
		return -1
	}
	return first
}

func isNonzero(a *big.Int) bool { return a.Sign() != 0 }

func (c componentLayout) section() modular.Section {
	if c.bare() {
		return modular.Section{}
	}
	groups := 1 + len(c.form)
	if c.implied() >= 0 {
		groups--
	}
	return modular.Section{Groups: slices.Repeat([]int{c.degree}, groups)}
}

func (l *layout) shape() modular.Shape {
	return modular.Shape{Layout: codec.Encode(l.code), Sections: l.sections()}
}

func (l *layout) sections() (sections []modular.Section) {
	for _, c := range l.components {
		sections = append(sections, c.section())
	}
	for _, list := range l.lists {
		sections = append(sections, list.Section())
	}
	return sections
}

// parseLayout reads the layout of a shape, which must be one of the problem's.
func (p *Problem) parseLayout(shape modular.Shape) (*layout, error) {
	l := new(layout)
	if err := codec.Decode(shape.Layout, l.code); err != nil {
		return nil, err
	}
	if !shape.Equal(modular.Shape{Layout: shape.Layout, Sections: l.sections()}) {
		return nil, codec.ErrDamaged
	}
	for i, list := range l.lists {
		d := slices.IndexFunc(p.Derived, func(d Derivation) bool { return len(d.Variables) == list.Variables })
		if d < 0 {
			return nil, job.ErrForeign
		}
		l.lists[i].tag = p.Derived[d].Tag
	}
	if !l.fits(len(p.Variables)) {
		return nil, job.ErrForeign
	}
	return l, nil
}

func (l *layout) code(c *codec.Codec) {
	codec.Number(c, &l.dimension)
	codec.List(c, &l.slice, func(c *codec.Codec, row *[]int64) { codec.List(c, row, codec.Number) })
	codec.List(c, &l.components, func(c *codec.Codec, m *componentLayout) {
		codec.Number(c, &m.dimension)
		codec.Number(c, &m.multiplicity)
		codec.Number(c, &m.degree)
		codec.Integers(c, &m.form)
		if m.dimension < 0 || m.dimension > len(l.slice) && !m.bare() || m.degree < 1 {
			c.Fail()
		}
	})
	codec.List(c, &l.lists, func(c *codec.Codec, list *list) { list.Code(c) })
}

// fits reports whether the layout is for n variables.
func (l *layout) fits(n int) bool {
	return !slices.ContainsFunc(l.slice, func(row []int64) bool { return len(row) != n+1 }) &&
		!slices.ContainsFunc(l.components, func(c componentLayout) bool { return len(c.form) != n && !c.bare() })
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

// tagged returns the sections of the lists that have a tag.
func (l *layout) tagged(tag string) (sections []int) {
	for i, list := range l.lists {
		if list.tag == tag {
			sections = append(sections, len(l.components)+i)
		}
	}
	return sections
}

func (l *layout) list(section int) list { return l.lists[section-len(l.components)] }
