package geores

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/algebra"
)

func jsonOf(t *testing.T, result Result) string {
	t.Helper()
	var text bytes.Buffer
	if err := result.WriteJSON(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestEveryResultIsReadBack(t *testing.T) {
	tangent, axes := System{Text: []byte("x^2+(y-1)^2-1, y-x^2")}, System{Text: []byte("x*y")}
	for _, request := range []Request{
		{Systems: []System{tangent}, Options: Options{Local: true, RUR: true, Matrices: true, Roots: AllRoots, Precision: 9}},
		{Systems: []System{{Text: []byte("(2x^2+1)^2, 3y-x")}}, Options: Options{Local: true, Roots: AllRoots}},
		{Kind: KindGroebner, Systems: []System{tangent}},
		{Kind: KindTriangular, Systems: []System{tangent}},
		{Kind: KindImplies, Systems: []System{axes}, Expression: "x"},
		{Kind: KindUnion, Systems: []System{tangent, axes}},
	} {
		result, err := Run(t.Context(), request)
		if err != nil {
			t.Fatal(err)
		}
		text := jsonOf(t, result)
		// A reader takes the fields in any order, and passes over those it does not know.
		var fields map[string]any
		if err := json.Unmarshal([]byte(text), &fields); err != nil {
			t.Fatal(err)
		}
		fields["a later field"] = []any{nil, 1}
		sorted, _ := json.Marshal(fields)
		for _, spelling := range []string{text, string(sorted)} {
			if read, err := ReadResult(t.Context(), strings.NewReader(spelling)); err != nil || jsonOf(t, read) != text {
				t.Errorf("%v for\n%s", err, spelling)
			}
		}
	}
}

func TestRequestsHaveAJSONForm(t *testing.T) {
	const text = `{"kind":"implies","systems":[{"name":"a","text":"x*y"}],"options":{"engine":"f4","expression":"x",` +
		`"form":["1","-2"],"lift":"off","max-memory":1024,"seed":0,"timeout":1.5}}`
	want := Request{Kind: KindImplies, Systems: []System{{"a", []byte("x*y")}}, Expression: "x", Options: Options{
		Engine: F4, Form: []*big.Int{big.NewInt(1), big.NewInt(-2)}, NoLift: true, MaxMemory: 1024, Seed: new(uint64(0)), Timeout: 1500 * time.Millisecond,
	}}
	var got Request
	if err := json.Unmarshal([]byte(text), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, %v", got, err)
	}
	if written, err := json.Marshal(want); err != nil || string(written) != text {
		t.Errorf("wrote %s, %v", written, err)
	}
	for _, bad := range []string{`{"system":[]}`, `{"options":{"root":"all"}}`, `{"options":{"precision":"9"}}`, `{"options":{"lift":"on"}}`} {
		if err := json.Unmarshal([]byte(bad), &got); !errors.Is(err, ErrInput) {
			t.Errorf("%s: got %v", bad, err)
		}
	}
}

// A flag that Options lacked could not reach its kind.
func TestEveryOptionCanBeSet(t *testing.T) {
	for _, spec := range algebra.Kinds() {
		for _, flag := range spec.Options {
			if d := flag.Describe(); new(Request).Set(d.Name, d.Default) != nil {
				t.Errorf("%s --%s has no field", spec.Name, d.Name)
			}
		}
	}
}
