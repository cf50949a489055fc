package report

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeSweep(ctx context.Context, w io.Writer, s *result.Sweep, l length) {
	if l < full {
		fmt.Fprintf(w, "An answer for each of %s.\n", words.Count(s.Count, "row"))
		return
	}
	for row := range s.Rows() {
		if row.Number > 1 {
			fmt.Fprintln(w)
		}
		if fmt.Fprintf(w, "Row %d: ", row.Number); row.Err != nil {
			fmt.Fprintln(w, "not solved.")
			continue
		}
		var text strings.Builder
		writeCounts(&text, row.Answer)
		writeInField(&text, row.Answer, full)
		writeRoots(ctx, &text, row.Answer, full)
		fmt.Fprint(w, strings.Replace(text.String(), "\n\n", "\n", 1))
	}
}

// RowsCSV writes the roots of a sweep as one table, whose first column is the row.
type RowsCSV struct {
	sheet  *csv.Writer
	headed bool
}

// NewRowsCSV returns a table that has no header yet.
func NewRowsCSV(w io.Writer) *RowsCSV { return &RowsCSV{sheet: csv.NewWriter(w)} }

// Write adds the next part. It warns of each row that has more solutions than it can list.
func (c *RowsCSV) Write(part *result.Sweep, warn func(string)) error {
	for row := range part.Rows() {
		if row.Err != nil {
			continue
		}
		if row.Answer.Listed = part.Listed; Unlisted(row.Answer) != "" {
			warn(fmt.Sprintf("row %d has infinitely many solutions, and the table only the isolated ones", row.Number))
		}
		header, lines := rootCells(row.Answer)
		if !c.headed {
			_, c.headed = c.sheet.Write(append([]string{"row"}, header...)), true
		}
		for _, cells := range lines {
			_ = c.sheet.Write(append([]string{strconv.Itoa(row.Number)}, cells...)) // Error has it
		}
	}
	c.sheet.Flush()
	return c.sheet.Error()
}
