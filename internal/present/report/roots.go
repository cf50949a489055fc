package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/geores/geores/internal/present/digits"
	"github.com/geores/geores/internal/present/table"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

const (
	// usualDigits keeps a table narrow. Whoever asks for more than
	// usualPrecision bits wants to see them.
	usualDigits, usualPrecision = 10, 64
	// shortRoots is the number of roots in a short report.
	shortRoots = 8
)

// allDigits is about the number that the boxes make certain.
func allDigits(a *result.Answer) int { return max(1, int(float64(a.Precision)*math.Log10(2))) }

func writeRoots(w io.Writer, a *result.Answer, short bool) {
	if len(a.Roots) == 0 {
		return
	}
	roots, significant := a.Roots, usualDigits
	if short {
		roots = roots[:min(len(roots), shortRoots)]
	} else if a.Precision > usualPrecision {
		significant = allDigits(a)
	}
	_, counted := multiplicities(a)
	header := slices.Concat([]string{""}, a.Variables)
	if counted > a.Degree(0) {
		header = append(header, "multiplicity")
	}
	rows := [][]string{header}
	for i, root := range roots {
		row := []string{strconv.Itoa(i + 1)}
		for _, x := range root.Box {
			row = append(row, digits.ForPeople(x, significant))
		}
		row = append(row, strconv.Itoa(a.Components[root.Component].Multiplicity))
		rows = append(rows, row[:len(header)])
	}
	fmt.Fprintln(w)
	if table.Width(table.Widths(rows)) <= screenWidth {
		table.Write(w, rows, table.Right)
	} else {
		writeParagraphs(w, rows)
	}
	if len(roots) < len(a.Roots) {
		fmt.Fprintf(w, "... and %s\n", words.Count(len(a.Roots)-len(roots), "more root"))
	}
}

// writeParagraphs lays out a table that is too wide as a paragraph for each row.
func writeParagraphs(w io.Writer, rows [][]string) {
	header, rows := rows[0], rows[1:]
	margin := len(rows[len(rows)-1][0])
	nameWidth, valueWidth := widest(header[1:]), 0
	for _, row := range rows {
		valueWidth = max(valueWidth, widest(row[1:]))
	}
	perLine := max(1, (screenWidth-margin)/(table.Gap+nameWidth+len(" = ")+valueWidth))
	for r, row := range rows {
		if r > 0 {
			fmt.Fprintln(w)
		}
		label := row[0]
		for first := 1; first < len(row); first += perLine {
			line := fmt.Sprintf("%*s", margin, label)
			for i := first; i < min(first+perLine, len(row)); i++ {
				line += fmt.Sprintf("%*s = %-*s", table.Gap+nameWidth, header[i], valueWidth, row[i])
			}
			fmt.Fprintln(w, strings.TrimRight(line, " "))
			label = ""
		}
	}
}

func widest(cells []string) int {
	width := 0
	for _, cell := range cells {
		width = max(width, utf8.RuneCountInString(cell))
	}
	return width
}

// CSV writes a row for each root, with all its certain digits. A column is
// headed re(x) or im(x), never by a bare name, which a spreadsheet might take
// for a date, a truth value or a formula.
func CSV(w io.Writer, a *result.Answer) error {
	header, lines := rootCells(a)
	return csv.NewWriter(w).WriteAll(append([][]string{header}, lines...))
}

func rootCells(a *result.Answer) (header []string, lines [][]string) {
	parts := []string{"re", "im"}
	if a.Listed != result.AllRoots {
		parts = parts[:1]
	}
	for _, name := range a.Variables {
		for _, part := range parts {
			header = append(header, part+"("+name+")")
		}
	}
	for _, root := range a.Roots {
		var cells []string
		for _, x := range root.Box {
			re, im := digits.Parts(x, allDigits(a))
			cells = append(cells, []string{re, im}[:len(parts)]...)
		}
		lines = append(lines, append(cells, strconv.Itoa(a.Components[root.Component].Multiplicity), strconv.FormatBool(root.Real)))
	}
	return append(header, "multiplicity", "real"), lines
}
