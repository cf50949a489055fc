package report

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// gap is the space between two columns.
const gap = 2

// An alignment is the format of a cell, given its width and its text.
type alignment string

const (
	alignLeft  alignment = "%-*s"
	alignRight alignment = "%*s"
)

func columnWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	return widths
}

func tableWidth(widths []int) int {
	total := -gap
	for _, width := range widths {
		total += width + gap
	}
	return total
}

func writeTable(w io.Writer, rows [][]string, widths []int, align alignment) {
	cells := make([]string, len(widths))
	for _, row := range rows {
		for i, cell := range row {
			cells[i] = fmt.Sprintf(string(align), widths[i], cell)
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, strings.Repeat(" ", gap)), " "))
	}
}
