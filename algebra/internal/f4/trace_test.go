package f4

import (
	"bytes"
	"encoding/hex"
	"errors"
	"slices"
	"sync"
	"testing"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/modular"
)

func marshal(t *testing.T, trace *Trace) []byte {
	t.Helper()
	data, err := trace.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func throughBytes(t *testing.T, trace *Trace) *Trace {
	t.Helper()
	parsed, err := ParseTrace(marshal(t, trace))
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestConcurrentReplaysAtOtherPrimes(t *testing.T) {
	check := func(e example, order mpoly.Order) {
		r := grevlex(prime, e.variables)
		r.Order = order
		first, trace := learn(t, r, e.make(r)...)
		trace = throughBytes(t, trace)
		var replays sync.WaitGroup
		for width, p := range []uint32{otherPrime, 998244353} {
			r := mpoly.Ring{Field: grevlex(p, 0).Field, Variables: e.variables, Order: order}
			want, _ := learn(t, r, e.make(r)...)
			replays.Go(func() {
				got, err := trace.Replay(parallel.WithWidth(t.Context(), 1+2*width), r.Field, e.make(r))
				if err != nil || !slices.EqualFunc(got.Polys(), want.Polys(), mpoly.Poly.Equal) || got.Work >= first.Work {
					t.Errorf("%s in order %d modulo %d: the replay is wrong or dear (%v)", e.name, order, p, err)
				}
			})
		}
		replays.Wait()
	}
	for _, e := range examples {
		check(e, mpoly.Grevlex)
	}
	check(example{name: "katsura-6", make: katsura, variables: 6}, mpoly.Lex)
	check(example{name: "katsura-6", make: katsura, variables: 6}, mpoly.Eliminate(3))
}

func TestWidthChangesNothing(t *testing.T) {
	for _, e := range examples {
		r := grevlex(prime, e.variables)
		want, wantTrace := learn(t, r, e.make(r)...)
		got, trace, err := Learn(parallel.WithWidth(t.Context(), 3), r, e.make(r), seeded())
		if err != nil {
			t.Fatal(err)
		}
		expectBasis(t, got, want.Polys())
		if got.Work != want.Work || !bytes.Equal(marshal(t, trace), marshal(t, wantTrace)) {
			t.Errorf("%s: the work or the trace depends on the width", e.name)
		}
	}
}

func TestUnluckyReplays(t *testing.T) {
	r := grevlex(prime, 3)
	x, y, z := 0, 1, 2
	system := func(a, b, c int64) []mpoly.Poly {
		return []mpoly.Poly{
			sum(r, term(r, 1, x), term(r, 1, y), term(r, 1, z)),
			sum(r, term(r, 1, x), term(r, a, y), term(r, b, z), term(r, c)),
		}
	}
	_, trace := learn(t, r, system(2, 1, 0)...)
	for name, polys := range map[string][]mpoly.Poly{
		"lower rank":       system(1, 1, 0),
		"other lead":       system(1, 2, 0),
		"larger support":   system(2, 3, 0),
		"larger input":     system(2, 1, 1),
		"missing equation": system(2, 1, 0)[:1],
	} {
		if _, err := trace.Replay(t.Context(), r.Field, polys); !errors.Is(err, modular.ErrUnlucky) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// storedTrace is that of cyclic-3.
const storedTrace = "010103080b0300010001000101020302000100010101020200010101020101000101020201000101010101020100030107030202010102020001090103010000010101070101080201010001010103010105020102000101010101010a0100"

func TestStoredTrace(t *testing.T) {
	data, err := hex.DecodeString(storedTrace)
	if err != nil {
		t.Fatal(err)
	}
	trace, err := ParseTrace(data)
	if err != nil {
		t.Fatal(err)
	}
	r := grevlex(101, 3)
	g, err := trace.Replay(t.Context(), r.Field, cyclic(r))
	if err != nil {
		t.Fatal(err)
	}
	expectBasis(t, g, buchberger(r, cyclic(r)))
	if !bytes.Equal(marshal(t, trace), data) {
		t.Error("the trace is not written as it was read")
	}
}

// A damaged trace may be refused or may replay, but must not panic.
func TestDamagedTraces(t *testing.T) {
	rng := seeded()
	for _, order := range []mpoly.Order{mpoly.Grevlex, mpoly.Lex} {
		r := grevlex(prime, 4)
		r.Order = order
		trace := &Trace{order: order, variables: r.Variables, direct: order == mpoly.Grevlex}
		if _, err := convert(r, cyclic(r), trace.direct, func(task task) (*Ideal, error) {
			e := newEngine(task.ring, narrowest, unlimited(), rng)
			trace.runs = append(trace.runs, e.run)
			return e.solve(t.Context(), task)
		}); err != nil {
			t.Fatal(err)
		}
		data := marshal(t, trace)
		for length := range data {
			if _, err := ParseTrace(data[:length]); err == nil {
				t.Fatalf("the first %d of %d bytes are accepted", length, len(data))
			}
		}
		for range 5000 {
			damaged := slices.Clone(data)
			damaged[rng.IntN(len(data))] = byte(rng.IntN(12))
			if parsed, err := ParseTrace(damaged); err == nil {
				_, _ = parsed.Replay(t.Context(), r.Field, cyclic(r))
			}
		}
	}
}
