package f4

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
)

// traceVersion heads a marshalled trace. The rest is unsigned varints:
//
//	trace     = order+1 variables runs run...  (1 run or 3; Grevlex has 1, and omits the count)
//	run       = width [monomial] [list] [step] [family]
//	monomial  = [gap exponent]            (the nonzero exponents; monomials decrease)
//	list      = [skip length]             (runs of consecutive monomials)
//	step      = [first second+1] singles [family]
//	family    = list list                 (leads, support)
//
// where [x] is a count and that many x. A replay finds the reducers again, so
// the version also covers the rule that chooses them.
const traceVersion = 1

// maxTraceWords bounds the memory of a parsed trace, which is far larger than
// its text.
const maxTraceWords = 1 << 27

// MarshalBinary returns the trace in the form that ParseTrace reads.
func (t *Trace) MarshalBinary() ([]byte, error) {
	var w writer
	w.put(traceVersion, int(t.order)+1, t.variables)
	if t.order != mpoly.Grevlex {
		w.put(len(t.runs))
	}
	for _, r := range t.runs {
		w.run(r)
	}
	return w.data, nil
}

type writer struct {
	data      []byte
	monomials *table
	rank      []uint32
}

func (w *writer) put(numbers ...int) {
	for _, n := range numbers {
		w.data = binary.AppendUvarint(w.data, uint64(n))
	}
}

func (w *writer) run(r *run) {
	// A first pass, whose text is dropped, gathers the monomials.
	w.monomials, w.rank = newTable(r.words), nil
	mark := len(w.data)
	w.body(r)
	w.data = w.data[:mark]
	var sorted []uint64
	sorted, w.rank = r.sorted(w.monomials.list)
	w.put(int(r.width), len(w.rank))
	for _, g := range newGenerators(r.unpack(sorted)) {
		w.put(len(g))
		next := uint32(0)
		for _, p := range g {
			w.put(int(p.variable-next), int(p.exponent))
			next = p.variable + 1
		}
	}
	w.body(r)
}

func (w *writer) body(r *run) {
	w.put(len(r.inputs))
	for _, support := range r.inputs {
		w.list(support)
	}
	w.put(len(r.steps))
	for _, s := range r.steps {
		w.put(len(s.pairs))
		for _, p := range s.pairs {
			w.put(int(p.first), int(p.second+1))
		}
		w.put(s.singles)
		w.families(s.families)
	}
	w.families(r.reduced)
}

func (w *writer) families(families []family) {
	w.put(len(families))
	for _, f := range families {
		w.list(f.leads)
		w.list(f.support)
	}
}

func (w *writer) list(list []uint64) {
	var runs []int
	next := 0
	for m := range slices.Chunk(list, w.monomials.words) {
		number := w.monomials.add(m)
		if w.rank == nil {
			continue
		}
		if place := int(w.rank[number]); runs == nil || place > next {
			runs, next = append(runs, place-next, 0), place
		}
		runs[len(runs)-1]++
		next++
	}
	w.put(len(runs) / 2)
	w.put(runs...)
}

var errMalformed = errors.New("the F4 trace is malformed")

// ParseTrace reads a marshalled trace. What only the matrices can tell is
// checked by the first replay.
func ParseTrace(data []byte) (*Trace, error) {
	r := reader{data: data, room: maxTraceWords}
	if version := r.below(math.MaxInt32); !r.failed && version != traceVersion {
		return nil, fmt.Errorf("the F4 trace has version %d, not %d", version, traceVersion)
	}
	t := &Trace{order: mpoly.Order(r.below(math.MaxInt32) - 1), variables: r.below(math.MaxUint16)}
	runs := 1
	if t.order != mpoly.Grevlex {
		runs = r.count()
	}
	t.direct = runs == 1
	path := rings(mpoly.Ring{Variables: t.variables, Order: t.order}, t.direct)
	r.require(runs == len(path))
	for i, ring := range path {
		t.runs = append(t.runs, r.run(ring, i == 2))
	}
	if r.failed || len(r.data) > 0 {
		return nil, errMalformed
	}
	return t, nil
}

// A reader gives zeros once it has failed.
type reader struct {
	data   []byte
	failed bool
	room   int // words that may still be allocated

	*packing
	monomials []uint64
	inputs    int // the elements without a lead, which come first
	elements  int
}

func (r *reader) require(condition bool) { r.failed = r.failed || !condition }

func (r *reader) below(bound int) int {
	n, size := binary.Uvarint(r.data)
	if r.require(size > 0 && bound > 0 && n < uint64(bound)); r.failed {
		return 0
	}
	r.data = r.data[size:]
	return int(n)
}

// count reads a number of items, each of which takes at least a byte.
func (r *reader) count() int { return r.below(len(r.data)) }

// reserve accounts for n more monomials.
func (r *reader) reserve(n int) bool {
	if r.require(n <= r.room/r.words); !r.failed {
		r.room -= n * r.words
	}
	return !r.failed
}

func (r *reader) run(ring mpoly.Ring, given bool) *run {
	width := r.below(widest + 1)
	if r.require(width == narrowest || width == 2*narrowest || width == widest); r.failed {
		return nil
	}
	r.packing = newPacking(ring.Order, ring.Variables, uint(width))
	r.readMonomials()
	result := &run{packing: r.packing, given: given, inputs: make([][]uint64, r.count())}
	for i := range result.inputs {
		result.inputs[i] = r.list()
		r.require(!given || len(result.inputs[i]) > 0)
	}
	r.inputs, r.elements = len(result.inputs), len(result.inputs)
	for range r.count() {
		if r.require(!given); r.failed {
			return nil
		}
		result.steps = append(result.steps, r.step())
	}
	result.reduced = r.families()
	return result
}

func (r *reader) readMonomials() {
	r.monomials = nil
	m := make(mpoly.Monomial, r.variables)
	for i := range r.count() {
		clear(m)
		next := 0
		for range r.count() {
			next += r.below(r.variables - next)
			if r.failed {
				return
			}
			m[next] = uint32(r.below(math.MaxInt32))
			next++
		}
		list, err := r.pack(r.monomials, m)
		r.require(err == nil && (i == 0 || r.compare(r.at(list, i), r.at(list, i-1)) < 0))
		if !r.reserve(1) {
			return
		}
		r.monomials = list
	}
}

func (r *reader) list() (list []uint64) {
	rest := r.monomials
	for range r.count() {
		rest = rest[r.below(len(rest)/r.words)*r.words:]
		length := r.below(len(rest)/r.words + 1)
		if !r.reserve(length) {
			return nil
		}
		list, rest = append(list, rest[:length*r.words]...), rest[length*r.words:]
	}
	return list
}

func (r *reader) step() step {
	s := step{pairs: make([]pair, r.count())}
	for i := range s.pairs {
		first, second := r.below(r.elements), r.below(r.elements+1)-1
		r.require(second == alone || min(first, second) >= r.inputs)
		s.pairs[i] = pair{int32(first), int32(second)}
	}
	s.singles = r.below(len(s.pairs) + 1)
	before := r.elements
	s.families = r.families()
	rank := r.elements - before
	r.require(max(s.singles, 1) <= rank && rank <= len(s.pairs))
	return s
}

func (r *reader) families() (families []family) {
	for range r.count() {
		f := family{leads: r.list(), support: r.list()}
		members := len(f.leads) / r.words
		if r.require(members > 0 && len(f.support)/r.words < maxFamily/members); r.failed {
			return nil
		}
		families, r.elements = append(families, f), r.elements+members
	}
	return families
}
