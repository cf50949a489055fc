package ledger

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

var update = flag.Bool("update", false, "write the expected lines and the fixture anew")

// length is that of the one section of every scripted shape.
const length = 4

// TestScripts runs testdata/*.txt. A line is a comment, or a command and then
// after "=>" the state of the job it concerns: see script.command and describe.
// A second ledger, which is restored from its snapshot at every line, must agree.
func TestScripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			s, lines := &script{T: t, ledger: New(), twin: New()}, strings.Split(string(text), "\n")
			for i, line := range lines {
				if line == "" || line[0] == '#' {
					continue
				}
				command, want, _ := strings.Cut(line, "=>")
				got := s.run(strings.Fields(command))
				if lines[i] = fmt.Sprintf("%-40s => %s", strings.TrimSpace(command), got); !*update && got != strings.TrimSpace(want) {
					t.Fatalf("line %d: %s\n got %s\nwant%s", i+1, command, got, want)
				}
			}
			if *update {
				write(t, path, []byte(strings.Join(lines, "\n")))
			}
		})
	}
}

func write(t *testing.T, path string, data []byte) {
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
}

type script struct {
	*testing.T
	ledger, twin *Ledger
	now          int64
	job          string // the last one named
	words        []string
}

func (s *script) run(words []string) string {
	s.words = words
	var entry Entry
	data := protocol.Encode(Entry{Commands: []Command{s.command()}, Time: s.now, After: s.ledger.Entries})
	var result Result
	for _, l := range []*Ledger{s.twin, s.ledger} {
		entry = Entry{}
		if err := protocol.Decode(data, &entry); err != nil {
			s.Fatal(err)
		}
		result = l.Apply(entry)[0]
	}
	stored := bytesOf(s.twin)
	if !bytes.Equal(stored, bytesOf(s.ledger)) {
		s.Fatalf("%s: a restored ledger has drifted", words)
	}
	var err error
	if s.twin, err = Restore(bytes.NewReader(stored)); err != nil {
		s.Fatal(err)
	}
	if result.Error != nil {
		return fmt.Sprintf("%s: %s", result.Error.Code, result.Error.Message)
	}
	if s.ledger.uploads[s.job] != nil {
		return fmt.Sprint("needs offset ", result.Offset)
	}
	return describe(s.ledger, s.ledger.Job(s.job))
}

func bytesOf(l *Ledger) []byte {
	var b bytes.Buffer
	_ = l.Snapshot().Write(&b) // a buffer cannot fail
	return b.Bytes()
}

func (s *script) has(flag string) bool { return slices.Contains(s.words, flag) }

func (s *script) text(key, otherwise string) string {
	for _, word := range s.words {
		if value, ok := strings.CutPrefix(word, key+"="); ok {
			return value
		}
	}
	return otherwise
}

func (s *script) number(key string) int {
	n, _ := strconv.Atoi(s.text(key, "0"))
	return n
}

func (s *script) primes() (primes []uint32) {
	for word := range strings.SplitSeq(s.text("primes", "101"), ",") {
		p, _ := strconv.Atoi(word)
		primes = append(primes, uint32(p))
	}
	return primes
}

func (s *script) command() Command {
	switch verb, object := s.words[0], s.words[1]; verb {
	case "submit":
		s.job = object
		input, offset := []byte(s.text("input", "x-1")), s.number("offset")
		return Command{Submit: &wire.Submission{
			Job: object, Terms: wire.Terms{Resume: s.has("resume")}, Size: len(input), Digest: sha256.Sum256(input),
			Offset: offset, Chunk: []byte(s.text("chunk", string(input))),
		}}
	case "on": // an idle command, to turn to a job
		s.job = object
		return Command{Lost: &Loss{Job: object}}
	case "cancel":
		s.job = object
		return Command{Cancel: object}
	case "delete":
		s.job = object
		return Command{Delete: object}
	case "fail":
		return Command{Fail: &Failure{Job: s.job, Error: *protocol.Errorf(protocol.Code(object), "%s", object)}}
	case "expire":
		retention, _ := time.ParseDuration(object)
		passed, _ := time.ParseDuration(s.text("after", "0s"))
		s.now += int64(passed)
		return Command{Expire: &retention}
	case "lost":
		return Command{Lost: &Loss{Job: s.job, Object: object}}
	case "suspect":
		return Command{Suspect: &Suspicion{Job: s.job, Primes: s.primes()}}
	case "issue":
		task := &wire.Task{Job: s.job, Kind: wire.Kind(object), Lane: wire.Lane(s.text("lane", "regular")), Primes: s.primes()}
		task.Sections, task.Exponent, task.Of = []int{0}, 1, wire.TaskID(s.number("of"))
		task.From, task.To = s.number("from"), s.number("to")
		if task.Kind == wire.Reconstruct {
			task.Ranges = []wire.Range{{From: task.From, To: task.To}}
		}
		return Command{Issue: task}
	}
	id, _ := strconv.Atoi(s.words[1])
	return Command{Report: s.report(wire.TaskID(id))}
}

// report makes what a worker would send. Its outputs are called TASK-out, and
// their content is named by value=.
func (s *script) report(id wire.TaskID) *wire.Report {
	r := &wire.Report{
		Task: id, Job: s.job, Worker: s.text("by", "w"), Unlucky: s.number("unlucky"), Refuted: s.has("refuted"),
		Edition: s.text("edition", wire.Edition), Ceiling: int64(s.number("ceiling")), ImagesNext: s.has("images"),
		Death: uint64(s.number("death")), Crowded: s.has("crowded"), Last: s.has("last"), Object: s.text("object", ""),
	}
	task := s.ledger.Task(id)
	if code := s.text("error", ""); code != "" {
		r.Error = protocol.Errorf(protocol.Code(code), "%s", code)
	}
	if task == nil || r.Error != nil || r.Unlucky > 0 || r.Refuted {
		return r
	}
	out := wire.Blob{Object: fmt.Sprint(id, "-out"), Size: 4 * length, Digest: sha256.Sum256([]byte(s.text("value", "")))}
	batch := wire.Batch{
		Samples: []crt.Sample{{Prime: task.Primes[0] + uint32(s.number("shift")), Exponent: 1}},
		Stripes: []wire.Part{{Range: wire.Range{To: length - s.number("short")}, Blob: out}},
	}
	if pieces := s.number("pieces"); pieces > 0 {
		r.Steps = []wire.Step{{Pieces: pieces, Edition: r.Edition}}
	}
	if jobs := s.number("jobs"); jobs > 0 {
		r.Steps = []wire.Step{{Jobs: jobs, Outputs: []wire.Span{{To: jobs, Blob: out}}}}
	}
	if s.has("whole") {
		r.Steps = slices.Insert(r.Steps, 0, wire.Step{Images: &wire.Images{Shape: out}})
	}
	if r.Advances() {
		return r
	}
	switch task.Kind {
	case wire.Survey:
		r.Finding = &wire.Finding{
			Plan: wire.Blob{Object: fmt.Sprint(id, "-plan")}, Shape: wire.Blob{Digest: sha256.Sum256([]byte(s.text("shape", "")))},
			Lengths: []int{length}, Continues: s.has("continues"),
			Advice: modular.Advice{Final: s.has("final"), Conclusive: s.has("conclusive"), Lifts: []bool{true}},
		}
		fallthrough
	case wire.Gather, wire.Audit:
		r.Batches = []wire.Batch{batch}
	case wire.Reconstruct:
		r.Parts = []wire.Part{{Range: task.Ranges[0], Blob: out}}
	case wire.Pieces:
		r.Output = out
	}
	return r
}

func describe(l *Ledger, job *Job) string {
	if job == nil {
		return "no job"
	}
	f, words := &job.Findings, []string{string(job.State)}
	add := func(when bool, format string, args ...any) {
		if when {
			words = append(words, fmt.Sprintf(format, args...))
		}
	}
	var tasks, images, liars []string
	for _, task := range job.Tasks {
		tasks = append(tasks, fmt.Sprint(task.ID, map[bool]string{true: "x"}[task.Lane == wire.Express], map[bool]string{true: "?"}[Suspect(task)]))
	}
	for _, image := range f.Images {
		images = append(images, fmt.Sprint(image.Task, map[bool]string{true: "?"}[image.Suspect], map[bool]string{true: "!"}[image.Verified]))
	}
	for _, liar := range l.Liars {
		liars = append(liars, liar.Worker)
	}
	add(job.Error != nil, "(%v)", job.Error)
	add(job.Active() && job.Phase != Surveying, "%s", job.Phase)
	add(len(tasks) > 0, "open=%s", strings.Join(tasks, ","))
	if f.Plan != nil {
		add(true, "plan=%d", f.Plan.Task)
	}
	add(len(images) > 0, "images=%s", strings.Join(images, ","))
	add(len(f.Floors) > 0, "floors=%v", f.Floors)
	add(len(job.Steps)+len(f.Parts) > 0, "objects=%s", strings.Join(job.Objects(), ","))
	for _, child := range job.Children() {
		add(true, "[%s %s]", child.ID, child.State)
	}
	add(job.Outgrown != nil, "outgrown")
	add(job.Plain, "plain")
	add(job.Alone, "alone")
	add(len(liars) > 0, "liars=%s", strings.Join(liars, ","))
	return strings.Join(words, " ")
}
