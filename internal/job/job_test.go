package job

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/geores/geores/internal/result"
)

// relay has a step of pieces, and then a sub-job named by their outputs.
var relay = &Problem{Steps: func(ctx context.Context, d Driver) (Finish, error) {
	outputs, err := d.Pieces(ctx, Pieces{Name: "first", Count: 2})
	if err != nil {
		return nil, err
	}
	name := ""
	if err := outputs.Each(ctx, func(output []byte) error { name += string(output); return nil }); err != nil {
		return nil, err
	}
	outcomes, err := d.Jobs(ctx, Jobs{Requests: []Request{{Kind: name}}})
	if err != nil {
		return nil, err
	}
	return Finish(outcomes[0]), nil
}}

func TestReplayStopsAtTheFirstStepThatIsNotDone(t *testing.T) {
	ctx, answer := t.Context(), new(result.Answer)
	pieces, jobs := Output{Pieces: Held([][]byte{{'a'}, {'b'}})}, Output{Jobs: []Outcome{Outcome(Ready(answer))}}
	if step, err := Next(ctx, relay, nil); err != nil || step.Pieces.Name != "first" {
		t.Errorf("the first step is %+v, %v", step, err)
	}
	if step, err := Next(ctx, relay, []Output{pieces}); err != nil || step.Jobs.Requests[0].Kind != "ab" {
		t.Errorf("the second step is %+v, %v", step, err)
	}
	step, err := Next(ctx, relay, []Output{pieces, jobs})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := ResultOf[*result.Answer](ctx, Outcome(step.Finish)); err != nil || got != answer {
		t.Errorf("the result is %v, %v", got, err)
	}
	for _, foreign := range [][]Output{{jobs}, {pieces, pieces}, {pieces, jobs, jobs}} {
		if _, err := Next(ctx, relay, foreign); !errors.Is(err, ErrForeign) {
			t.Errorf("%+v: got %v", foreign, err)
		}
	}
}

var spec = Spec{Name: "toy", Options: []Flag{
	Option[string]{Name: "engine", Choices: []string{"a", "b"}},
	Option[uint64]{Name: "seed"},
	Option[int]{Name: "depth", Default: 3},
	Option[[]string]{Name: "names"},
	Option[bool]{Name: "rur"},
}}

func TestOptionsKeepTheirValuesOnTheWire(t *testing.T) {
	sent := Request{Kind: "toy", Options: Options{"engine": "b", "seed": uint64(1) << 63, "depth": -5, "names": []string{"x", "y"}, "rur": true}}
	data, err := msgpack.Marshal(sent)
	var received Request
	if err := errors.Join(err, msgpack.Unmarshal(data, &received)); err != nil {
		t.Fatal(err)
	}
	if got, err := spec.Check(received); err != nil || !reflect.DeepEqual(got, sent) {
		t.Errorf("got %#v, %v", got, err)
	}
}

func TestNoOptionIsDroppedOrBent(t *testing.T) {
	for want, options := range map[string]Options{
		`no option "later"`:   {"later": true},
		"must be one of":      {"engine": "c"},
		"type uint64":         {"seed": -1},
		"type int":            {"depth": uint64(1) << 63},
		"type []string":       {"names": []any{"x", 1}},
		`type bool, not "<ni`: {"rur": nil},
	} {
		if _, err := spec.Check(Request{Options: options}); !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v", options, err)
		}
	}
}
