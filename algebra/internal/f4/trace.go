package f4

import (
	"context"
	"errors"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/mpoly"
)

// A Trace records which pairs gave something modulo one prime, and the leads
// and supports of what they gave. It is safe for concurrent use.
type Trace struct {
	order     mpoly.Order
	variables int
	direct    bool
	runs      []*run
}

// A run is the record of one task.
type run struct {
	*packing
	given   bool
	inputs  [][]uint64 // the supports
	steps   []step
	reduced []family // the basis after its tails were reduced, if any needed it

	replayed atomic.Bool
	mutex    sync.Mutex
	program  *program // made by the second replay
}

// A step is a matrix that gave new elements. The first pairs, the singles, gave
// one each, and random combinations of the other pairs gave the rest.
type step struct {
	pairs    []pair
	singles  int
	families []family
}

// start puts the inputs into an empty skeleton, and returns those to reduce.
func (r *run) start(s *skeleton) (pairs []pair) {
	var given []family
	for _, support := range r.inputs {
		if r.given {
			given = append(given, family{support[:s.words], support[s.words:]})
		} else if p := s.addInput(support); len(support) > 0 {
			pairs = append(pairs, p)
		}
	}
	s.activateAll(given)
	return pairs
}

// tail returns the coefficients of an input that its family holds.
func (r *run) tail(coefficients []uint32) []uint32 {
	if r.given {
		return coefficients[1:]
	}
	return coefficients
}

// A program is a run with its matrices built, so that replays touch no monomial.
type program struct {
	steps   []instruction
	outline *outline
}

// An instruction is a compiled step, or the final reduction of the tails.
type instruction struct {
	*matrix
	rows, singles int
	pivots        []uint32 // the echelon form's; nil for the final reduction
	layouts       []layout
}

var errInconsistent = errors.New("the F4 trace is inconsistent")

// eachInstruction shows the instructions in order, and returns the outline. A job
// that lifts replays only once, so the first replay holds one matrix at a time.
func (r *run) eachInstruction(ctx context.Context, visit func(instruction) error) (*outline, error) {
	if !r.replayed.Swap(true) {
		return r.compile(ctx, visit)
	}
	p, err := r.compiled(ctx)
	if err != nil {
		return nil, err
	}
	for _, in := range p.steps {
		if err := visit(in); err != nil {
			return nil, err
		}
	}
	return p.outline, nil
}

// compiled returns the run's program. A failure is not remembered, as it may
// be that of the context.
func (r *run) compiled(ctx context.Context) (_ *program, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.program != nil {
		return r.program, nil
	}
	p := new(program)
	p.outline, err = r.compile(ctx, func(in instruction) error {
		in.matrix = in.keep()
		p.steps = append(p.steps, in)
		return nil
	})
	if err == nil {
		r.program = p
	}
	return p, err
}

// compile is eachInstruction, with matrices that last only for their visit.
func (r *run) compile(ctx context.Context, visit func(instruction) error) (*outline, error) {
	s := &skeleton{packing: r.packing}
	r.start(s)
	b := newBuilder(s)
	for _, st := range r.steps {
		in, err := compileStep(ctx, b, st)
		if err == nil {
			err = visit(in)
		}
		if err != nil {
			return nil, err
		}
		s.activateAll(st.families)
	}
	if r.reduced != nil {
		in, err := compileReduction(ctx, b, r.reduced)
		if err == nil {
			err = visit(in)
		}
		if err != nil {
			return nil, err
		}
		s.activateAll(r.reduced)
	}
	return newOutline(s), nil
}

func compileStep(ctx context.Context, b *builder, st step) (instruction, error) {
	m, err := b.build(ctx, st.pairs, nil, unlimited())
	if err != nil {
		return instruction{}, err
	}
	var leads []uint64
	for _, f := range st.families {
		leads = append(leads, f.leads...)
	}
	pivots, ok := b.places(leads, m.monomials)
	if !ok {
		return instruction{}, errInconsistent
	}
	slices.Sort(pivots)
	leads = leads[:0]
	for _, pivot := range pivots {
		leads = append(leads, b.at(m.monomials, int(pivot))...)
	}
	in := instruction{matrix: m, rows: len(st.pairs), singles: st.singles, pivots: pivots}
	return in, in.place(b.packing, st.families, leads)
}

func compileReduction(ctx context.Context, b *builder, reduced []family) (instruction, error) {
	tails := b.tails()
	m, err := b.build(ctx, tails, nil, unlimited())
	if err != nil {
		return instruction{}, err
	}
	var leads []uint64
	for _, tail := range tails {
		leads = append(leads, b.lead(tail.first)...)
	}
	in := instruction{matrix: m, rows: len(tails)}
	return in, in.place(b.packing, reduced, leads)
}

// place finds the layouts of families among rows with the given leads.
func (in *instruction) place(p *packing, families []family, leads []uint64) error {
	used := make([]bool, len(leads)/p.words)
	for _, f := range families {
		rows, rowsFound := p.places(f.leads, leads)
		columns, columnsFound := p.places(f.support, in.monomials)
		if !rowsFound || !columnsFound {
			return errInconsistent
		}
		l := layout{columns: columns}
		for _, i := range rows {
			if used[i] {
				return errInconsistent
			}
			l.rows, used[i] = append(l.rows, int(i)), true
		}
		in.layouts = append(in.layouts, l)
	}
	if in.monomials = nil; slices.Contains(used, false) {
		return errInconsistent
	}
	return nil
}

// places finds each of the monomials in a decreasing list.
func (p *packing) places(monomials, list []uint64) ([]uint32, bool) {
	places, next := make([]uint32, len(monomials)/p.words), 0
	for i := range places {
		place, found := p.locate(p.at(monomials, i), list, next)
		if !found {
			return nil, false
		}
		places[i], next = uint32(place), place+1
	}
	return places, true
}

// locate finds m in a decreasing list, looking first at a likely place.
func (p *packing) locate(m monomial, list []uint64, likely int) (int, bool) {
	size := len(list) / p.words
	if likely < size && slices.Equal(m, p.at(list, likely)) {
		return likely, true
	}
	return sort.Find(size, func(i int) int { return p.compare(p.at(list, i), m) })
}
