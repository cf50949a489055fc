package f4

import (
	"context"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/stage"
)

// An engine is the state of one run.
type engine struct {
	*skeleton
	arithmetic
	ring     mpoly.Ring
	builder  *builder
	queue    *queue
	forecast *forecast
	luck     int // the steps that samples of the pairs settled, minus those they did not
	rng      *rand.Rand
	run      *run // what has been learnt so far
}

func newEngine(ring mpoly.Ring, width uint, work *meter, rng *rand.Rand) *engine {
	s := &skeleton{packing: newPacking(ring.Order, ring.Variables, width)}
	return &engine{
		skeleton: s, arithmetic: arithmetic{field: ring.Field, work: work}, ring: ring,
		builder: newBuilder(s), queue: newQueue(s), rng: rng, run: &run{packing: s.packing},
	}
}

func (e *engine) solve(ctx context.Context, t task) (*Ideal, error) {
	e.run.given = t.given
	for _, poly := range t.polys {
		support, coefficients, err := e.read(poly)
		if err != nil {
			return nil, err
		}
		e.run.inputs = append(e.run.inputs, support)
		e.coefficients = append(e.coefficients, e.run.tail(coefficients))
	}
	inputs := e.run.start(e.skeleton)
	graded := false
	if !t.given {
		var err error
		if graded, err = e.complete(ctx, inputs, t); err != nil {
			return nil, err
		}
	}
	if !graded {
		if err := e.reduceTails(ctx); err != nil {
			return nil, err
		}
	}
	return newOutline(e.skeleton).fill(e.ring, e.coefficients), nil
}

// read returns the terms of a polynomial, packed and sorted.
func (e *engine) read(poly mpoly.Poly) (support []uint64, coefficients []uint32, err error) {
	packed, rank := make([]uint64, 0, poly.Len()*e.words), make([]int, poly.Len())
	for i := range rank {
		if packed, err = e.pack(packed, poly.Monomial(i)); err != nil {
			return nil, nil, err
		}
		rank[i] = i
	}
	slices.SortFunc(rank, func(i, j int) int { return e.compare(e.at(packed, j), e.at(packed, i)) })
	support, coefficients = make([]uint64, 0, len(packed)), make([]uint32, 0, len(rank))
	for _, i := range rank {
		if last := len(coefficients) - 1; last >= 0 && slices.Equal(e.at(support, last), e.at(packed, i)) {
			coefficients[last] = e.field.Add(coefficients[last], poly.Coefficients[i])
			continue
		}
		support, coefficients = append(support, e.at(packed, i)...), append(coefficients, poly.Coefficients[i])
	}
	return support, coefficients, nil
}

// complete is the main loop. It reports whether each step kept to its degree,
// in which case no lead divides an earlier tail.
func (e *engine) complete(ctx context.Context, inputs []pair, t task) (graded bool, err error) {
	degrees := make([]int, len(inputs))
	for i, input := range inputs {
		top := e.at(e.families[e.elements[input.first].family].support, 0)
		degrees[i] = e.degree(top)
		e.queue.push(input, top, degrees[i])
	}
	e.forecast = newForecast(e.variables, degrees, t.like, e.work)
	if graded = t.homogeneous || e.order == mpoly.Grevlex; !graded {
		e.forecast.abandon()
	}
	for len(e.queue.buckets) > 0 {
		b := e.queue.pop()
		bound := e.forecast.rank(b.degree)
		if bound == 0 || len(b.pairs) == 0 {
			continue
		}
		stage.Report(ctx, "F4, degree %d", b.degree)
		added, err := e.step(ctx, b, bound)
		if err != nil {
			return false, err
		}
		if len(added) == 0 {
			continue
		}
		least := added[len(added)-1]
		if e.degree(e.lead(least)) < b.degree {
			graded = false
			e.forecast.abandon()
		}
		if e.degree(e.lead(least)) == 0 {
			e.activate(least)
			break
		}
		if err := e.admit(ctx, added); err != nil {
			return false, err
		}
	}
	return graded, nil
}

// admit makes new elements active, the largest lead first.
func (e *engine) admit(ctx context.Context, added []int32) error {
	for _, element := range added {
		if err := e.queue.update(element); err != nil {
			return err
		}
		e.forecast.add(e.queue, e.degree(e.lead(element)))
		e.activate(element)
		if err := e.work.spend(ctx, int64(len(e.active))*visitCost); err != nil {
			return err
		}
	}
	return nil
}

// step reduces the pairs of a bucket, whose remainders have at most the given
// rank, and returns the new elements.
func (e *engine) step(ctx context.Context, b *bucket, bound int) ([]int32, error) {
	x := exploration{search: newSearch(bound, e.field.P, e.rng.Uint64()), bucket: b}
	if err := e.explore(ctx, &x); err != nil || x.rank == 0 {
		return nil, err
	}
	rows, err := e.backSubstitute(ctx, x.matrix.free, x.slabs)
	if err != nil {
		return nil, err
	}
	learnt := step{pairs: append(x.singles, x.combined...), singles: len(x.singles)}
	learnt.families, err = e.store(ctx, x.matrix, rows, func(i int) monomial { return e.at(x.matrix.monomials, int(rows[i].pivot)) })
	e.run.steps = append(e.run.steps, learnt)
	return e.addFamilies(learnt.families), err
}

// store clusters rows, whose leads decrease, and keeps their coefficients.
func (e *engine) store(ctx context.Context, m *matrix, rows []row, lead func(i int) monomial) ([]family, error) {
	var families []family
	places := make([]uint32, m.free)
	for _, l := range clusterRows(rows, m.free) {
		f := family{support: make([]uint64, 0, len(l.columns)*e.words)}
		for _, i := range l.rows {
			f.leads = append(f.leads, lead(i)...)
		}
		for _, column := range l.columns {
			f.support = append(f.support, e.at(m.monomials, int(column))...)
		}
		coefficients, _, err := l.gather(ctx, rows, places)
		if err != nil {
			return nil, err
		}
		families, e.coefficients = append(families, f), append(e.coefficients, coefficients)
	}
	return families, nil
}

// reduceTails replaces the basis by the reduced one.
func (e *engine) reduceTails(ctx context.Context) error {
	tails := e.tails()
	m, err := e.builder.build(ctx, tails, nil, e.work)
	if err != nil || m.free == m.columns {
		return err
	}
	rows, err := e.remainders(ctx, m, len(tails))
	if err != nil {
		return err
	}
	lead := func(i int) monomial { return e.lead(tails[i].first) }
	for i := range rows {
		rows[i].pivot = uint32(sort.Search(m.free, func(c int) bool { return e.compare(e.at(m.monomials, c), lead(i)) < 0 }))
	}
	e.run.reduced, err = e.store(ctx, m, rows, lead)
	e.activateAll(e.run.reduced)
	return err
}

// tails returns the tails of the active elements, by decreasing lead.
func (s *skeleton) tails() []pair {
	tails := make([]pair, len(s.active))
	for i, e := range s.active {
		tails[i] = pair{e, alone}
	}
	slices.SortFunc(tails, func(a, b pair) int { return s.compare(s.lead(b.first), s.lead(a.first)) })
	return tails
}
