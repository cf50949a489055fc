// Package serve answers requests in JSON, one to a line: see docs/serve.md.
package serve

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/present/report"
	"github.com/geores/geores/internal/result"
)

// connecting bounds the wait for a cluster. It outlasts the election of a leader.
const connecting = 45 * time.Second

// A call is what a line holds besides the fields of its geores.Request.
type call struct {
	id      json.RawMessage
	profile string
	// answer is the one to verify.
	answer                   json.RawMessage
	progress, stream, report bool
	request                  geores.Request
}

func (c *call) parse(line []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(line, &fields); err != nil {
		return err
	}
	c.id = fields["id"]
	var errs []error
	for _, f := range []struct {
		name  string
		value any
	}{{"id", &c.id}, {"profile", &c.profile}, {"answer", &c.answer}, {"progress", &c.progress}, {"stream", &c.stream}, {"report", &c.report}} {
		if text, ok := fields[f.name]; ok && json.Unmarshal(text, f.value) != nil {
			errs = append(errs, fmt.Errorf("the field %q has the wrong type", f.name))
		}
		delete(fields, f.name)
	}
	rest, _ := json.Marshal(fields) // which were valid
	return errors.Join(append(errs, json.Unmarshal(rest, &c.request))...)
}

type server struct {
	out *replies
	// clients holds a connection for each profile that has been named.
	clients map[string]*geores.Client
}

// Run answers the requests in order, until in or ctx ends.
func Run(ctx context.Context, in io.Reader, out io.Writer) error {
	s := &server{out: &replies{w: bufio.NewWriterSize(out, 1<<16)}, clients: map[string]*geores.Client{}}
	defer func() {
		for _, client := range s.clients {
			_ = client.Close() // its jobs have ended
		}
	}()
	lines, failure := make(chan []byte), make(chan error, 1)
	go func() { failure <- readLines(in, lines) }()
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-failure:
			return err
		case line := <-lines:
			if err := s.answer(ctx, line); err != nil && ctx.Err() == nil {
				return err
			}
		}
	}
}

func readLines(in io.Reader, lines chan<- []byte) error {
	for r := bufio.NewReader(in); ; {
		line, err := r.ReadBytes('\n')
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))); len(line) > 0 {
			lines <- line
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// answer replies to one line. It fails only if it cannot write.
func (s *server) answer(ctx context.Context, line []byte) error {
	var c call
	if err := c.parse(line); err != nil {
		return s.out.write(ctx, reply{ID: c.id, Error: &fault{Message: "the request cannot be read: " + err.Error(), Input: true}}, nil)
	}
	last := reply{ID: c.id}
	c.request.Options.Warn = func(warning string) { last.Warnings = append(last.Warnings, warning) }
	if c.progress {
		// The last reply meets any fault of these.
		c.request.Options.Progress = func(job geores.Job) {
			_ = s.out.write(ctx, reply{ID: c.id, Event: "progress", Progress: progressOf(job)}, nil)
		}
	}
	if c.stream {
		ctx = result.WithListener(ctx, func(part *geores.Sweep) error {
			defer func() { last.Warnings = nil }()
			return s.out.write(ctx, reply{ID: c.id, Event: "rows", Warnings: last.Warnings}, part)
		})
	}
	found, err := s.compute(ctx, &c)
	if err == nil && c.report {
		var text strings.Builder
		err, last.Report = report.Write(ctx, &text, found, ""), text.String()
	}
	if err != nil {
		found, last.Error = nil, faultOf(err)
	}
	return s.out.write(ctx, last, found)
}

func (s *server) compute(ctx context.Context, c *call) (geores.Result, error) {
	switch {
	case c.request.Kind == "verify":
		return verify(ctx, c)
	case c.answer != nil:
		return nil, fmt.Errorf("%w: only verify takes an answer", geores.ErrInput)
	case c.profile == "":
		return geores.Run(ctx, c.request)
	case c.request.Options.Data != "":
		return nil, fmt.Errorf("%w: data is for a job in this process, and profile for one on a cluster", geores.ErrInput)
	}
	if s.clients[c.profile] == nil {
		ctx, cancel := context.WithTimeout(ctx, connecting)
		defer cancel()
		client, err := geores.Connect(ctx, c.profile)
		if err != nil {
			return nil, err
		}
		s.clients[c.profile] = client
	}
	return s.clients[c.profile].Run(ctx, c.request)
}

// verify returns the answer, with the evidence that was found for it.
func verify(ctx context.Context, c *call) (geores.Result, error) {
	if c.answer == nil {
		return nil, fmt.Errorf("%w: verify needs an answer", geores.ErrInput)
	}
	c.request.Kind = geores.KindSolve
	v, err := c.request.Verify(ctx, bytes.NewReader(c.answer))
	if err != nil {
		return nil, err
	}
	return v.Answer, nil
}
