package web

import (
	"errors"
	"net/http"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/protocol"
)

func TestLoopbackTakesOnlyItsOwnNamesAndOnlyReads(t *testing.T) {
	r := newRig(t)
	for host, want := range map[string]int{
		"localhost": 200, "LOCALHOST:1": 200, "127.0.0.2:7423": 200, "[::1]:80": 200,
		"example.org": 421, "localhost.example.org": 421, "127.0.0.1.example.org:7423": 421, "0.0.0.0:7423": 421,
	} {
		request := r.request(http.MethodGet, healthRoute)
		request.Host = host
		if code, _, err := send(new(http.Transport), request); code != want {
			t.Errorf("the host %s gives %d and %v, want %d", host, code, err, want)
		}
	}
	if code, _, err := send(new(http.Transport), r.request(http.MethodPost, "/")); code != http.StatusMethodNotAllowed {
		t.Errorf("POST gives %d and %v", code, err)
	}
	for _, path := range []string{"/jobs/none", "/jobs/a.%3E", "/assets/", "/pages/job.html", "/assets/..%2Fpages%2Fjob.html"} {
		r.expect(path, http.StatusNotFound)
	}
}

func TestElsewhereEachRouteWantsItsRole(t *testing.T) {
	r := newRig(t)
	r.serve("0.0.0.0")
	r.check(Probe(t.Context(), r.profile, false))
	paths := []string{"/assets/style.css", "/jobs/none", "/", "/metrics", healthRoute}
	for name, want := range map[string][]int{
		"admin": {200, 404, 200, 200, 200}, "client": {403, 403, 403, 200, 200},
		"worker": {403, 403, 403, 403, 200}, "coordinator-1": {403, 403, 403, 403, 200},
	} {
		transport := &http.Transport{TLSClientConfig: r.load(name).TLS(profile.Coordinator)}
		for i, path := range paths {
			if code, _, err := send(transport, r.request(http.MethodGet, path)); code != want[i] {
				t.Errorf("%s gets %d and %v for %s, want %d", name, code, err, path, want[i])
			}
		}
	}
	secure := r.load("admin").TLS(profile.Coordinator)
	r.dir = t.TempDir()
	_, err := profile.Create(r.dir, profile.Blueprint{Hosts: []string{"127.0.0.1"}})
	r.check(err)
	foreign, keyless := secure.Clone(), secure.Clone()
	foreign.Certificates, keyless.Certificates = r.load("admin").TLS().Certificates, nil
	for name, transport := range map[string]*http.Transport{"another cluster's admin": {TLSClientConfig: foreign}, "no key": {TLSClientConfig: keyless}} {
		if code, _, err := send(transport, r.request(http.MethodGet, healthRoute)); err == nil {
			t.Errorf("%s gets %d", name, code)
		}
	}
	r.url = strings.Replace(r.url, "https", "http", 1)
	r.expect("/", http.StatusBadRequest)
}

func TestWithoutAMajorityItIsAliveButNotReady(t *testing.T) {
	r := newRig(t, "127.0.0.2", "127.0.0.3")
	r.check(Probe(t.Context(), r.profile, false))
	if err := Probe(t.Context(), r.profile, true); err == nil || !strings.Contains(err.Error(), "not yet joined") {
		t.Errorf("readiness gives %v", err)
	}
	r.expect("/", http.StatusServiceUnavailable, noLeader, "data-live")
	if body := r.expect("/metrics", http.StatusOK, "geores_ready 0", "geores_leader 0"); strings.Contains(body, "geores_jobs") {
		t.Error("a coordinator that does not lead describes the cluster")
	}
	r.check(r.Close())
	if Probe(t.Context(), r.profile, false) == nil {
		t.Error("a closed server passes for alive")
	}
}

func TestMetricsAreThoseOfTheManual(t *testing.T) {
	r := newRig(t)
	r.hire()
	id := r.submit("solve", "x^2 = 2", job.Options{})
	var body string
	for backoff := (retry.Backoff{}); !strings.Contains(body, `geores_worker_tasks{worker="hands"} 1`) ||
		!strings.Contains(body, `geores_job_tasks{id="`+id); r.check(backoff.Wait(t.Context())) {
		body = r.expect("/metrics", http.StatusOK)
	}
	r.expect("/metrics", http.StatusOK, "geores_leader 1", `geores_jobs{state="running"} 1`, `geores_jobs{state="failed"} 0`,
		`geores_member_up{member="coordinator-1"} 1`, `geores_build_info{version="v1"} 1`, "go_goroutines")
	manual, err := os.ReadFile("../../../docs/monitoring.md")
	r.check(err)
	names := func(text string) map[string]bool {
		set := map[string]bool{}
		for _, name := range regexp.MustCompile(`geores_[a-z_]+`).FindAllString(text, -1) {
			set[name] = true
		}
		return set
	}
	if served, listed := names(body), names(string(manual)); !reflect.DeepEqual(served, listed) {
		t.Errorf("the metrics are\n%v\nbut the manual has\n%v", served, listed)
	}
}

func TestPagesOfResults(t *testing.T) {
	r := newRig(t)
	close(r.hire())
	for _, c := range []struct {
		kind    string
		text    string
		options job.Options
		query   string
		want    []string
	}{
		{text: "x^2 + (y-1)^2 = 1, y = x^2", options: job.Options{"certify": true},
			want: []string{"3 solutions, 3 real.", "Proved: each", "<th>2</th><td>0</td><td>0</td><td>2</td>", "×2"}},
		{text: "x^2 = -2, y = 1", options: job.Options{"roots": "all"}, want: []string{"1.414213562i</td>", "Im x"}},
		{text: "x^60 = 2", options: job.Options{"roots": "all"}, query: "?page=99&x=x",
			want: []string{"51 to 60 of 60", "<th>60</th>", `href="?page=1&amp;x=x"`}},
		{text: "x^2 = 2", query: "?x=%3Cb%3E", want: []string{"cannot plot &#34;&lt;b&gt;&#34;"}},
		{text: "x^2 = 2", options: job.Options{"roots": "none"}, want: []string{"2 solutions."}},
		{text: "x = 1, x = 2", want: []string{"No solution"}},
		{text: "x*(x-1), y*(x-1)", want: []string{"Infinitely many", "1 isolated point, which is real"}},
		{text: "x\n101\nx^2-3", want: []string{"2 solutions over the algebraic closure of GF(101)"}},
		{text: "x^2 = 1, y^2 = 1", options: job.Options{"form": []string{"1", "0"}}, want: []string{`class="error"`, "separate"}},
		{kind: "groebner", text: "x^2 = y, y^2 = 2", want: []string{"reduced basis"}},
		{kind: "triangular", text: "x^2 = y, y^2 = 2", want: []string{"triangular set"}},
		{kind: "implies", text: "x^2 = 0", options: job.Options{"expression": "x"}, want: []string{"True"}},
		{kind: "implies", text: "x^2 = 1", options: job.Options{"expression": "x"}, want: []string{"False"}},
	} {
		if body := r.expect("/jobs/"+r.finish(c.kind, c.text, c.options)+c.query, http.StatusOK, c.want...); strings.Contains(body, "<script>") {
			t.Errorf("the label is not escaped:\n%s", body)
		}
	}
}

func TestOutlineHasTheRootsButNotTheCoefficients(t *testing.T) {
	const limit = 4 << 10 // less than one coefficient
	r := newRig(t)
	close(r.hire())
	id, c := r.finish("solve", "(3^11000 + 1)*x^3 = 3^11000*y, y^2 = 2", job.Options{"roots": "all"}), r.node.Client()
	fetched, err := c.Result(t.Context(), id)
	r.check(err)
	outlined, err := c.Outline(t.Context(), id, limit)
	r.check(err)
	whole, outline := fetched.(*result.Answer), outlined.(*result.Answer)
	if len(outline.Roots) != 6 || !reflect.DeepEqual(outline.Roots, whole.Roots) || outline.Evidence != whole.Evidence ||
		len(outline.Components[0].Q) != len(whole.Components[0].Q) || whole.Components[0].Q[0].BitLen() < 8*limit {
		t.Errorf("the outline %v is not that of the result", outline)
	}
	if _, err := c.Outline(t.Context(), id, 100); !errors.Is(err, protocol.TooLarge) {
		t.Errorf("past its limit, an outline gives %v", err)
	}
}
