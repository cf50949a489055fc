package status

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores"
)

func TestNamesInAStatusStayText(t *testing.T) {
	const name = "a\x1b[2J\nb\u202e"
	job := geores.Job{ID: "j", Label: name, Stage: name, State: geores.Failed, Err: errors.New(name)}
	var text strings.Builder
	Write(&text, &geores.Status{Leader: name, Workers: []geores.Worker{{Name: name, SetAside: name}}, Jobs: []geores.Job{job}})
	text.WriteString(Progress(job))
	if got := strings.Count(text.String(), `a\x1b[2J\nb\u202e`); got != 6 || strings.ContainsAny(text.String(), "\x1b\u202e") {
		t.Errorf("the name is spelled out %d times in %q", got, text.String())
	}
}

func TestProgress(t *testing.T) {
	job := geores.Job{Stage: "lifting", Bits: 1200, Workers: 1, Elapsed: 2500 * time.Millisecond, Left: 90 * time.Second}
	if got, want := Progress(job), "lifting | 1200 bits | 1 worker | 2.5s | about 1m30s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnIdleClusterHasEmptyLists(t *testing.T) {
	var text strings.Builder
	var status map[string]json.RawMessage
	if err := errors.Join(WriteJSON(&text, new(geores.Status)), json.Unmarshal([]byte(text.String()), &status)); err != nil {
		t.Fatal(err)
	}
	if string(status["workers"]) != "[]" || string(status["jobs"]) != "[]" {
		t.Errorf("got %s", text.String())
	}
}
