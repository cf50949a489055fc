package report

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/geores/geores/internal/present/closed"
	"github.com/geores/geores/internal/present/digits"
	"github.com/geores/geores/internal/present/posed"
	"github.com/geores/geores/internal/present/table"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system/expr"
)

const (
	// usualDigits keeps a table narrow. Whoever asks for more than
	// usualPrecision bits wants to see them.
	usualDigits, usualPrecision = 10, 64
	// shortRoots is the number of roots in a short report.
	shortRoots = 8
	// Up to these degrees, q is factored to find closed forms. That takes some
	// microseconds in a brief report, and some milliseconds in a full one.
	briefFactoring, fullFactoring = 8, 64
)

// allDigits is about the number that the boxes make certain.
func allDigits(a *result.Answer) int { return max(1, int(float64(a.Precision)*math.Log10(2))) }

func writeRoots(ctx context.Context, w io.Writer, a *result.Answer, l length) {
	significant := usualDigits
	if l == full && a.Precision > usualPrecision {
		significant = allDigits(a)
	}
	header := posed.Names(a)
	if _, counted := multiplicities(a); counted > a.Degree(0) {
		header = append(header, "multiplicity")
	}
	finder := closed.NewFinder(a, map[length]int{brief: briefFactoring, full: fullFactoring}[l])
	var exactly [][]string
	writeList(w, header, len(a.Roots), l, func(i int) (row []string) {
		root := a.Roots[i]
		forms, box, more := finder.At(ctx, root), posed.Box(a, root), []string{strconv.Itoa(i + 1)}
		wanted := false
		for j, u := range a.Unknowns() {
			text, inCell := spellExactly(u, forms, box[j], l)
			if inCell {
				row = append(row, text)
			} else {
				row = append(row, digits.ForPeople(box[j], significant))
			}
			if text != "" {
				more, wanted = append(more, u.Name+" = "+text), wanted || !inCell
			}
		}
		if wanted && l == full {
			exactly = append(exactly, more)
		}
		return append(row, strconv.Itoa(a.Components[root.Component].Multiplicity))[:len(header)]
	})
	writeExactly(w, exactly)
}

// spellExactly returns the closed form of an unknown, or "", and whether it can
// take the place of the digits.
func spellExactly(u result.Unknown, forms []*closed.Form, x result.Enclosure, l length) (text string, inCell bool) {
	// A digit holds less than four bits, so a long number need not be spelled to be refused.
	const longestFraction, longestRoot, bitsPerDigit = 24, 72, 4
	form := forms[u.Variable]
	switch {
	case form == nil:
		return "", false
	case u.Angle && x.Re.IsZero():
		return "0", true
	case u.Angle:
		return closed.Angle(form, x.Re.Low.Sign() < 0), false
	case form.Radicand != nil:
		if text = form.String(); len(text) > longestRoot {
			text = ""
		}
		return text, false
	case l != full && expr.Bits(form.Rational) > bitsPerDigit*screenWidth:
		return "", false
	}
	text = form.String()
	return text, form.Rational.IsInt() || len(text) <= longestFraction
}

// writeExactly writes the closed forms of some roots, each list after its number.
func writeExactly(w io.Writer, roots [][]string) {
	if len(roots) == 0 {
		return
	}
	fmt.Fprintln(w, "\nExactly:")
	margin := len(roots[len(roots)-1][0])
	for _, root := range roots {
		line := fmt.Sprintf("%*s  %s", margin, root[0], root[1])
		for _, form := range root[2:] {
			if len(line)+len(", ")+len(form) < screenWidth {
				line += ", " + form
			} else {
				fmt.Fprintln(w, line+",")
				line = fmt.Sprintf("%*s  %s", margin, "", form)
			}
		}
		fmt.Fprintln(w, line)
	}
}

// writeList writes numbered rows as a table, or the first few if the report is brief.
func writeList(w io.Writer, header []string, count int, l length, row func(i int) []string) {
	if count == 0 {
		return
	}
	rows := [][]string{slices.Concat([]string{""}, header)}
	for i := 0; i < count && (l == full || i < shortRoots); i++ {
		rows = append(rows, slices.Concat([]string{strconv.Itoa(i + 1)}, row(i)))
	}
	fmt.Fprintln(w)
	if table.Width(table.Widths(rows)) <= screenWidth {
		table.Write(w, rows, table.Right)
	} else {
		writeParagraphs(w, rows)
	}
	if left := count + 1 - len(rows); left > 0 {
		fmt.Fprintf(w, "... and %s\n", words.Count(left, "more root"))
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

// CSV writes a row for each root, with all its certain digits, and an exact integer in full.
// A column is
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
	for _, name := range posed.Names(a) {
		for _, part := range parts {
			header = append(header, part+"("+name+")")
		}
	}
	for _, root := range a.Roots {
		var cells []string
		for _, x := range posed.Box(a, root) {
			re, im := digits.Parts(x, allDigits(a))
			if x.Re.IsExact() && x.Re.Low.IsInt() {
				re = x.Re.Low.RatString()
			}
			cells = append(cells, []string{re, im}[:len(parts)]...)
		}
		lines = append(lines, append(cells, strconv.Itoa(a.Components[root.Component].Multiplicity), strconv.FormatBool(root.Real)))
	}
	return append(header, "multiplicity", "real"), lines
}
