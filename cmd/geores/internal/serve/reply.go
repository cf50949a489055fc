package serve

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/result"
)

// A reply is a line, but for its result. The last one to a request has no Event.
type reply struct {
	ID       json.RawMessage `json:"id"`
	Event    string          `json:"event,omitempty"`
	Progress *progress       `json:"progress,omitempty"`
	Warnings []string        `json:"warnings,omitempty"`
	Report   string          `json:"report,omitempty"`
	Error    *fault          `json:"error,omitempty"`
}

type progress struct {
	Stage   string  `json:"stage"`
	Bits    int     `json:"bits"`
	Workers int     `json:"workers"`
	Elapsed float64 `json:"elapsed"`
	Left    float64 `json:"left,omitempty"`
}

func progressOf(job geores.Job) *progress {
	return &progress{job.Stage, job.Bits, job.Workers, job.Elapsed.Seconds(), job.Left.Seconds()}
}

type fault struct {
	Message string `json:"message"`
	Input   bool   `json:"input"`
	Source  string `json:"source,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
}

func faultOf(err error) *fault {
	if placed, ok := errors.AsType[*geores.SyntaxError](err); ok {
		return &fault{placed.Message, true, placed.File, placed.Line, placed.Column}
	}
	return &fault{Message: err.Error(), Input: errors.Is(err, geores.ErrInput)}
}

// replies writes whole lines, from any goroutine. Its buffer keeps the first error.
type replies struct {
	mu sync.Mutex
	w  *bufio.Writer
}

// write sends a reply, with the field "result" unless found is nil.
func (r *replies) write(ctx context.Context, head reply, found geores.Result) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	text, err := json.Marshal(head)
	if err != nil {
		return err
	}
	_, _ = r.w.Write(bytes.TrimSuffix(text, []byte("}")))
	if found != nil {
		_, _ = r.w.WriteString(`,"result":`)
		if err := result.WriteValue(ctx, r.w, found); err != nil {
			return err
		}
	}
	_, _ = r.w.WriteString("}\n")
	return r.w.Flush()
}
