package answer

import (
	"errors"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func TestOnlyNewWordsCallForVersion2(t *testing.T) {
	r := Reader{Store: new(store.Memory).Store(1 << 20), Open: func(job.Request) (*job.Problem, error) { return new(job.Problem), nil }}
	for needs, request := range map[string]job.Request{
		"":          {Options: job.Options{"precision": 9, "rur": true}},
		"--new":     {Options: job.Options{"precision": 9, "new": true}},
		"--new new": {Kind: "new", Options: job.Options{"new": true}},
	} {
		s, _, err := r.Prepare(t.Context(), request, wire.Terms{})
		if err != nil || strings.Join(s.Needs, " ") != needs || (s.Chunk[1] == 2) != (needs != "") {
			t.Errorf("%+v needs %q, and is %x: %v", request, s.Needs, s.Chunk, err)
		}
	}
}

func TestOutputsAreFoundInTheirSpans(t *testing.T) {
	span := func(from int, outputs ...[]byte) wire.Span {
		return wire.Span{From: from, To: from + len(outputs), Blob: store.Inline(protocol.Encode(outputs))}
	}
	step := wire.Step{Pieces: 4, Outputs: []wire.Span{span(0, []byte("a"), []byte("b")), span(3, []byte("d"))}}
	outputs := Reader{Store: new(store.Memory).Store(1 << 20)}.outputs(step)
	for i, want := range []string{"a", "b", "", "d", ""} {
		if got, err := outputs.At(t.Context(), i); string(got) != want || errors.Is(err, job.ErrForeign) != (want == "") {
			t.Errorf("output %d is %q, %v", i, got, err)
		}
	}
}
