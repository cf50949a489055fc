package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/geores/geores"
	"github.com/geores/geores/cmd/geores/internal/output"
	"github.com/geores/geores/internal/present/report"
	"github.com/geores/geores/internal/present/words"
)

// mostRowWarnings keeps a bad column from burying the other messages.
const mostRowWarnings = 20

// A rowDisplay shows the parts of a sweep as they come.
type rowDisplay struct {
	*display
	line *progressLine
	// out is nil until the first part.
	out *bufio.Writer
	csv *report.RowsCSV
	// saving takes the JSON for -o, and saved then gives the outcome.
	saving *io.PipeWriter
	saved  chan error

	count, failed, warned int
}

func (r *rowDisplay) begin(part *geores.Sweep) error {
	if r.plot != "" || r.display.csv && part.Listed == geores.NoRoots {
		return errNoRoots
	}
	r.out, r.count = bufio.NewWriterSize(os.Stdout, 1<<16), part.Count
	r.csv = report.NewRowsCSV(r.out)
	if r.file != "" {
		var text *io.PipeReader
		text, r.saving = io.Pipe()
		r.saved = make(chan error)
		go func() {
			err := output.Write(r.file, func(w io.Writer) error { _, err := io.Copy(w, text); return err })
			text.CloseWithError(err)
			r.saved <- err
		}()
	}
	return nil
}

func (r *rowDisplay) show(ctx context.Context, part *geores.Sweep) (err error) {
	if r.out == nil {
		if err := r.begin(part); err != nil {
			return err
		}
	}
	r.line.erase()
	for row := range part.Failures() {
		r.failed++
		r.warn(row.Err.Error())
	}
	if r.saving != nil {
		err = part.WriteJSON(ctx, r.saving)
	}
	switch {
	case err != nil:
	case r.display.csv:
		err = r.csv.Write(part, r.warn)
	case r.json:
		err = part.WriteJSON(ctx, r.out)
	case r.file == "":
		err = report.Write(ctx, r.out, part, "")
	}
	return cmp.Or(err, r.out.Flush())
}

func (r *rowDisplay) warn(warning string) {
	if r.warned++; r.warned <= mostRowWarnings {
		warn(warning)
	}
}

// end keeps the file of -o only if the job has ended well.
func (r *rowDisplay) end(failure error) error {
	if r.saving != nil {
		r.saving.CloseWithError(failure)
		failure = cmp.Or(failure, <-r.saved)
	}
	if failure != nil {
		return failure
	}
	if r.warned > mostRowWarnings {
		warn(fmt.Sprintf("and so on, for %s in all", words.Count(r.warned, "row")))
	}
	if r.file != "" && !r.json && !r.display.csv {
		fmt.Fprintf(r.out, "%d of %s solved. The whole result is in %s.\n", r.count-r.failed, words.Count(r.count, "row"), words.Plain(r.file))
	}
	return r.out.Flush()
}
