package wire

import (
	"encoding/hex"
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/protocol"
)

var update = flag.Bool("update", false, "write the fixtures anew")

// specimens has a value of every message.
func specimens() []any {
	blob, object := Blob{Inline: []byte{1, 2}, Size: 2, Digest: Digest{3}}, Blob{Object: "7-a", Size: 1 << 20, Digest: Digest{4}}
	part := Part{Range: Range{1, 2, 5}, Blob: object, Residues: blob}
	batch := Batch{Section: 1, Samples: []crt.Sample{{Prime: 101, Exponent: 2, Digits: []uint32{5, 6}}}, Stripes: []Part{part}}
	round := Step{Name: "roots", Pieces: 3, Outputs: []Span{{0, 2, blob}}}
	manifest := &Manifest{Input: Input{Request: blob}, Images: Images{object, true, []Part{part}}, Rest: []Step{round}}
	status := protocol.JobStatus{ID: "j", Serial: 4, Label: "θ.ms", Priority: -1, State: protocol.Failed, Error: protocol.Errorf(protocol.Timeout, "late"), Images: 9, Bits: 300, Rate: 1.5}
	task := Task{ID: 7, Job: "j", Kind: Gather, Lane: Regular, Width: 2, Primes: []uint32{101}, Sections: []int{1}, Exponent: 2, Budget: time.Second}
	return []any{
		&job.Request{Kind: "solve", Inputs: []job.Input{{Name: "a", Text: []byte("x-1")}}, Options: job.Options{"seed": int8(0)}},
		&Submission{Job: "j", Terms: Terms{"a", 1, time.Minute, 1 << 30, true}, Seed: 1 << 63, Size: 9, Digest: Digest{1}, Offset: 6, Chunk: []byte("x-1")},
		&protocol.JobRequest{Job: "j", Object: "7-a", After: 3},
		&protocol.Reply[protocol.Status]{Value: protocol.Status{Leader: "c", Workers: []protocol.WorkerStatus{{Name: "w", Slots: 2, Stages: []string{"survey"}}}, Jobs: []protocol.JobStatus{status}, More: true}},
		&protocol.Reply[Outcome]{Error: protocol.Errorf(protocol.NotFound, "no"), Value: Outcome{Status: status, Manifest: manifest}},
		&Envelope{Task: 7, Job: "j", Avoid: []string{"w"}, Alone: true, Assignment: blob},
		&Assignment{Task: task, MaxMemory: 1, Inline: 2, Input: Input{Request: blob}, Plan: object, Watch: []SectionData{{1, []byte{8}}}, Batches: []Batch{batch}, Answer: manifest},
		&Report{
			Task: 7, Job: "j", Elapsed: time.Second, Unlucky: 1, Batches: []Batch{batch}, Parts: []Part{part}, Steps: []Step{round},
			Finding: &Finding{Plan: object, Shape: blob, Lengths: []int{4}, Advice: modular.Advice{Lifts: []bool{true}, Exponent: 9}, Continues: true},
		},
		&Heartbeat{Version: "v1", Slots: 2, Express: true, Memory: 5, Running: []Activity{{Task: 7, Stage: "survey", Elapsed: time.Second}}, Draining: true},
		&Orders{Drop: []TaskID{7}, RollCall: true, SetAside: "wrong"},
	}
}

func blank(message any) any { return reflect.New(reflect.TypeOf(message).Elem()).Interface() }

func TestMessagesOfVersion1(t *testing.T) {
	const path = "testdata/version1.hex"
	if *update {
		var text []byte
		for _, message := range specimens() {
			text = fmt.Appendf(text, "%x\n", protocol.Encode(message))
		}
		if err := os.WriteFile(path, text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(string(text))
	for i, want := range specimens() {
		stored, _ := hex.DecodeString(lines[i])
		for _, data := range [][]byte{stored, protocol.Encode(want)} {
			got := blank(want)
			if err := protocol.Decode(data, got); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("decoded %+v, %v; want %+v", got, err, want)
			}
		}
	}
}

// FuzzDecode checks that what is decoded as a message can be sent on.
func FuzzDecode(f *testing.F) {
	for _, message := range specimens() {
		f.Add(protocol.Encode(message))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		for _, message := range specimens() {
			if first := blank(message); protocol.Decode(body, first) == nil {
				if err := protocol.Decode(protocol.Encode(first), blank(message)); err != nil {
					t.Fatalf("%x decodes as %+v, which does not survive: %v", body, first, err)
				}
			}
		}
	})
}

func TestClipKeepsWholeCharacters(t *testing.T) {
	if got := Clip("aθ", 2); got != "a" {
		t.Errorf("Clip leaves %q", got)
	}
}
