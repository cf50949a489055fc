// Package irreducible has the steps of the kinds that need the irreducible
// components of a solution set. Package decompose has the mathematics.
//
//	Images  cuts the system into cells, if it falls apart where variables vanish
//	Jobs    solves each cell
//	Pieces  factors the polynomials of each cell, and joins the factors by component
//	Jobs    over a small field, finds points on the components
//
// A kind then derives what it wants from the components modulo primes.
package irreducible

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/decompose"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A Set is the components of a system, sorted by dimension, degree and factor.
type Set struct {
	in      *kind.Input
	cells   []*cell
	members []member
}

// A cell is a system that is solved by a sub-job.
type cell struct {
	request job.Request
	answer  job.Outcome
	// basis is nil unless the system has been cut. It then has the dimension top.
	basis []result.Polynomial
	top   int
}

// A member is a component, as some points of one of a cell's parts.
type member struct {
	cell, part        int
	dimension, degree int
	// factor divides the part's Q. It is nil if the part is bare, or if prime is set.
	factor zpoly.Poly
	// whole tells that it has all the part's points.
	whole bool
	// prime is the text of its ideal, if that has been needed to find it. The cell is
	// then that ideal's.
	prime []byte
}

func codeMember(c *codec.Codec, m *member) {
	codec.Number(c, &m.part)
	codec.Number(c, &m.dimension)
	codec.Number(c, &m.degree)
	codec.Integers(c, &m.factor)
	codec.Flag(c, &m.whole)
	codec.Blob(c, &m.prime)
}

// Find takes the steps that lead to the components of the first system.
func Find(ctx context.Context, d job.Driver, in *kind.Input) (*Set, error) {
	s := &Set{in: in}
	if err := s.cut(ctx, d); err != nil {
		return nil, err
	}
	if err := solve(ctx, d, "solving", s.cells); err != nil {
		return nil, err
	}
	outputs, err := d.Pieces(ctx, job.Pieces{Name: "factoring", Count: len(s.cells), Do: func(ctx context.Context, i int) ([]byte, error) {
		members, err := s.split(ctx, i)
		return codec.Encode(func(c *codec.Codec) { codec.List(c, &members, codeMember) }), err
	}})
	for i := 0; err == nil && i < len(s.cells); i++ {
		err = s.read(ctx, outputs, i)
	}
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.members, func(a, b member) int {
		return cmp.Or(a.dimension-b.dimension, a.degree-b.degree, zpoly.Compare(a.factor, b.factor), bytes.Compare(a.prime, b.prime))
	})
	solved := len(s.cells)
	for i, m := range s.members {
		if len(m.prime) > 0 {
			s.members[i].cell, s.cells = len(s.cells), append(s.cells, &cell{request: s.solving(m.prime)})
		}
	}
	return s, solve(ctx, d, "slicing the components", s.cells[solved:])
}

// Len returns the number of components.
func (s *Set) Len() int { return len(s.members) }

// Dimension returns that of a component.
func (s *Set) Dimension(i int) int { return s.members[i].dimension }

func (s *Set) system() *system.System { return s.in.Systems[0] }

func (s *Set) cut(ctx context.Context, d job.Driver) error {
	found, err := s.images(ctx, d, s.system().Variables, func(ctx context.Context, source *images.Source) ([]canonical.Polys, error) {
		cells, err := decompose.Cells(ctx, s.system(), source.Field, source.Rng)
		lists := make([]canonical.Polys, len(cells))
		for i, c := range cells {
			lists[i] = canonical.OfBasis(c.Ideal)
			lists[i].Label = []int{c.Top}
		}
		return lists, err
	})
	if err != nil {
		return err
	}
	lists, err := found(ctx)
	for _, list := range lists {
		if len(list.Label) != 1 {
			return job.ErrForeign
		}
		c := &cell{basis: canonical.Primitive(list.Polynomials), top: list.Label[0]}
		text, err := Text(ctx, s.system(), c.basis)
		if err != nil {
			return err
		}
		c.request, s.cells = s.solving(text), append(s.cells, c)
	}
	if len(lists) == 0 {
		s.cells = []*cell{{request: s.in.Sub("solve", noRoots)}}
	}
	return err
}

var noRoots = kind.Roots.With(nil, string(result.NoRoots))

func (s *Set) solving(text []byte) job.Request { return s.in.SubOn("solve", text, noRoots) }

// Text spells equations as a system with the variables and the field of another.
func Text(ctx context.Context, like *system.System, equations []result.Polynomial) ([]byte, error) {
	var text bytes.Buffer
	err := (&result.Basis{Variables: like.Variables, Characteristic: like.Characteristic, Polynomials: equations}).WriteSystem(ctx, &text)
	return text.Bytes(), err
}

func solve(ctx context.Context, d job.Driver, name string, cells []*cell) error {
	if len(cells) == 0 {
		return nil
	}
	batch := job.Jobs{Name: name}
	for _, c := range cells {
		batch.Requests = append(batch.Requests, c.request)
	}
	outcomes, err := d.Jobs(ctx, batch)
	for i, outcome := range outcomes {
		cells[i].answer = outcome
	}
	return err
}

func (s *Set) read(ctx context.Context, outputs job.Outputs, cell int) error {
	data, err := outputs.At(ctx, cell)
	if err != nil {
		return err
	}
	var members []member
	err = codec.Decode(data, func(c *codec.Codec) { codec.List(c, &members, codeMember) })
	for _, m := range members {
		m.cell = cell
		s.members = append(s.members, m)
	}
	return err
}

// systemOf returns that of a cell.
func (s *Set) systemOf(c *cell) (*system.System, error) {
	input := c.request.Inputs[0]
	if bytes.Equal(input.Text, s.in.Inputs[0].Text) {
		return s.system(), nil
	}
	return system.Read(input.Name, input.Text)
}

// parts returns the components of a cell's answer.
func (c *cell) parts(ctx context.Context) ([]result.Component, error) {
	answer, err := job.ResultOf[*result.Answer](ctx, c.answer)
	if err != nil {
		return nil, err
	}
	return answer.Components, nil
}

// partOf returns the part that has a member's points.
func (s *Set) partOf(ctx context.Context, m member) (*result.Component, error) {
	parts, err := s.cells[m.cell].parts(ctx)
	switch {
	case err != nil:
		return nil, err
	case m.part < 0 || m.part >= len(parts):
		return nil, job.ErrForeign
	case parts[m.part].Dimension != m.dimension || parts[m.part].Degree() < m.degree:
		return nil, fmt.Errorf("two computations disagree on a component of dimension %d and degree %d: try another --seed", m.dimension, m.degree)
	}
	return &parts[m.part], nil
}

// Lists fetches what has been derived, each polynomial over its least denominator.
type Lists func(context.Context) ([]images.List, error)

// Derive takes the step that finds, from their images, lists of polynomials that
// are canonical modulo a prime.
func (s *Set) Derive(ctx context.Context, d job.Driver, variables []string, derive func(context.Context, *Image) ([]canonical.Polys, error)) (Lists, error) {
	return s.images(ctx, d, variables, func(ctx context.Context, source *images.Source) ([]canonical.Polys, error) {
		return derive(ctx, newImage(s, source))
	})
}

// Bases fetches some polynomials for each component, with no denominators. No list is nil.
type Bases func(context.Context) ([][]result.Polynomial, error)

// DeriveEach is Derive with monic polynomials for each component, in the system's variables.
func (s *Set) DeriveEach(ctx context.Context, d job.Driver, derive func(ctx context.Context, image *Image, i int) ([]mpoly.Poly, error)) (Bases, error) {
	fetch, err := s.Derive(ctx, d, s.system().Variables, func(ctx context.Context, image *Image) ([]canonical.Polys, error) {
		lists := make([]canonical.Polys, s.Len())
		for i := range lists {
			polys, err := derive(ctx, image, i)
			if err != nil {
				return nil, err
			}
			lists[i] = canonical.New(len(s.system().Variables), polys)
		}
		return lists, nil
	})
	return func(ctx context.Context) (bases [][]result.Polynomial, _ error) {
		lists, err := fetch(ctx)
		if err == nil && len(lists) != s.Len() {
			return nil, job.ErrForeign
		}
		for _, list := range lists {
			bases = append(bases, append([]result.Polynomial{}, canonical.Primitive(list.Polynomials)...))
		}
		return bases, err
	}, err
}

func (s *Set) images(ctx context.Context, d job.Driver, variables []string, derive func(context.Context, *images.Source) ([]canonical.Polys, error)) (Lists, error) {
	const tag = "lists"
	p, err := s.in.Images(locus.Locus{{System: s.system()}}, images.Ignored)
	if err != nil {
		return nil, err
	}
	p.Derived = []images.Derivation{{Tag: tag, Variables: variables, Derive: derive}}
	outcome, err := p.Run(ctx, d)
	return func(ctx context.Context) ([]images.List, error) {
		whole, err := outcome.Describe(ctx)
		if err != nil {
			return nil, err
		}
		return whole.Lists[tag], nil
	}, err
}
