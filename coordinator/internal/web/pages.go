package web

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/protocol"
)

// rowsPerPage bounds the tables of jobs and of roots.
const rowsPerPage = 50

//go:embed assets pages
var files embed.FS

// The templates are parsed at first use, not at the start of every command.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"count": words.Count, "list": words.List, "plain": words.Plain, "duration": words.Duration, "megabytes": words.Megabytes,
		"date": func(nanoseconds int64) string { return time.Unix(0, nanoseconds).UTC().Format(time.DateTime) + " UTC" },
	}).ParseFS(files, "pages/*.html"))
})

type pages struct {
	name, cluster, version string

	watch   *watch
	results *resultCache
	log     *zap.Logger
}

// A frame is what every page has.
type frame struct {
	Title, Name, Cluster, Version string
	// Live makes the browser fetch the page again and again.
	Live bool
	// Trouble, unless empty, says what is missing from the page.
	Trouble string
}

func (p *pages) frame(title string) frame {
	return frame{Title: title, Name: p.name, Cluster: p.cluster, Version: p.version, Live: true}
}

const noLeader = "No leader answers. Is a majority of the coordinators up?"

type overviewPage struct {
	frame
	protocol.Status
	Census          census
	Queued, Running int
	Pager           pager
}

func (p *pages) overview(w http.ResponseWriter, r *http.Request) {
	status, err := p.watch.status()
	page := overviewPage{frame: p.frame("Status"), Status: status, Census: newCensus(status)}
	page.Queued, page.Running = page.Census.Jobs[protocol.Queued], page.Census.Jobs[protocol.Running]
	page.Pager = newPager(r.URL.Query(), len(status.Jobs))
	page.Jobs = byInterest(status.Jobs)[page.Pager.From:page.Pager.To]
	code := http.StatusOK
	if err != nil {
		code, page.Trouble = http.StatusServiceUnavailable, noLeader
	}
	p.render(w, code, "overview.html", page)
}

// byInterest puts running jobs first, then the queue, then the rest, newest first.
func byInterest(oldestFirst []protocol.JobStatus) []protocol.JobStatus {
	var running, queued, ended []protocol.JobStatus
	for _, job := range oldestFirst {
		switch job.State {
		case protocol.Running:
			running = append(running, job)
		case protocol.Queued:
			queued = append(queued, job)
		default:
			ended = append(ended, job)
		}
	}
	slices.Reverse(ended)
	return slices.Concat(running, queued, ended)
}

type jobPage struct {
	frame
	Job    *protocol.JobStatus
	Result *resultView
}

func (p *pages) job(w http.ResponseWriter, r *http.Request) {
	page, code := jobPage{frame: p.frame("Job")}, http.StatusOK
	ctx, cancel := context.WithTimeout(r.Context(), leaderPatience)
	defer cancel()
	switch job, err := p.watch.node.Client().Job(ctx, r.PathValue("id")); {
	case errors.Is(err, protocol.NotFound), errors.Is(err, protocol.Invalid):
		code, page.Live, page.Trouble = http.StatusNotFound, false, "There is no such job. It may have been deleted, or have expired."
	case err != nil:
		code, page.Trouble = http.StatusServiceUnavailable, noLeader
	default:
		page.Job, page.Title, page.Live = &job, words.Plain(job.Label), !job.State.Ended()
		if job.State == protocol.Done {
			if page.Result, err = p.results.view(r.Context(), job, r.URL.Query()); err != nil {
				page.Trouble = "The result is not shown: " + err.Error() + "."
			}
		}
	}
	p.render(w, code, "job.html", page)
}

func (p *pages) render(w http.ResponseWriter, code int, name string, page any) {
	var text bytes.Buffer
	if err := templates().ExecuteTemplate(&text, name, page); err != nil {
		p.log.Error("cannot make a page", zap.Error(err))
		http.Error(w, "internal error; see the log", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(code)
	_, _ = text.WriteTo(w) // the reader has left
}

// A pager chooses the rows From to To, exclusive, of a table.
type pager struct {
	From, To, Total int
	// Previous and Next are links, or empty.
	Previous, Next string
}

// newPager takes a page number out of range for the nearest that exists.
func newPager(query url.Values, total int) pager {
	last := max(1, (total+rowsPerPage-1)/rowsPerPage)
	number, _ := strconv.Atoi(query.Get("page"))
	number = min(max(number, 1), last)
	link := func(number int) string {
		if number < 1 || number > last {
			return ""
		}
		target := maps.Clone(query)
		target.Set("page", strconv.Itoa(number))
		return "?" + target.Encode()
	}
	return pager{(number - 1) * rowsPerPage, min(number*rowsPerPage, total), total, link(number - 1), link(number + 1)}
}

// First counts from 1.
func (p pager) First() int { return p.From + 1 }
