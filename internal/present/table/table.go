// Package table lays out rows of text in columns.
package table

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Gap is the space between two columns.
const Gap = 2

// An Alignment is the format of a cell, given its width and its text.
type Alignment string

// The alignments.
const (
	Left  Alignment = "%-*s"
	Right Alignment = "%*s"
)

// Widths returns that of each column.
func Widths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	return widths
}

// Width returns that of a table with such columns.
func Width(widths []int) int {
	total := -Gap
	for _, width := range widths {
		total += width + Gap
	}
	return total
}

// Write writes the rows, at least one.
func Write(w io.Writer, rows [][]string, align Alignment) {
	widths := Widths(rows)
	cells := make([]string, len(widths))
	for _, row := range rows {
		for i, cell := range row {
			cells[i] = fmt.Sprintf(string(align), widths[i], cell)
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, strings.Repeat(" ", Gap)), " "))
	}
}
