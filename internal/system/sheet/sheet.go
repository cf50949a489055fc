// Package sheet reads a table of numbers as spreadsheets and programs save it.
//
// The header is the line, and the separator the one, that name the most symbols.
// Lines above it, units below it, blank rows, comments and other columns are passed over.
package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/text"
)

// separators are tried in this order. With one column the first is taken, which
// leaves the comma to the numbers.
const separators = ";\t,| "

// preamble is the number of records among which the header is sought.
const preamble = 32

// A Sheet is a table whose rows are read on demand. Once indexed, it is safe for
// concurrent use.
type Sheet struct {
	// Symbols heads the columns that are read, and Others the rest that have a name.
	Symbols, Others []string

	text      string
	separator rune
	lenient   bool // of quotes in the middle of a cell
	header    []string
	start     place // of what follows the header
	columns   []int // of the symbols
	notation  notation
	// rows holds where each starts.
	rows []place
}

type place struct{ offset, line int32 }

// Open finds the header, and leaves the rows to Index. symbol returns the symbol that a heading
// names, or else "".
func Open(content string, symbol func(heading string) string) (*Sheet, error) {
	s := &Sheet{text: decode(content)}
	most := 0
	for _, separator := range separators {
		candidate, count := Sheet{text: s.text, separator: separator, lenient: true}, 0
		_ = candidate.scan(place{}, func(cells []string, _, next place) bool { // a fault shows again in Index
			cells, _ = candidate.uncommented(cells) // as NumPy writes a header
			named := len(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return symbol(cell) == "" }))
			if named > most {
				most, s.header, s.start, s.separator = named, slices.Clone(cells), next, separator
			}
			count++
			return count < preamble
		})
	}
	if most == 0 {
		return nil, errors.New("no line at the top of the table names a symbol of the system; capitals count")
	}
	for i, heading := range s.header {
		switch name := symbol(heading); {
		case name != "" && slices.Contains(s.Symbols, name):
			return nil, fmt.Errorf("the table has two columns for %s", name)
		case name != "":
			s.Symbols, s.columns = append(s.Symbols, name), append(s.columns, i)
		case heading != "":
			s.Others = append(s.Others, text.Excerpt(heading))
		}
	}
	return s, nil
}

// Index notes the rows, and how their numbers are written.
func (s *Sheet) Index() error {
	if s.lenient = false; s.index() == nil {
		return nil
	}
	s.lenient = true
	return s.index()
}

// decode returns UTF-8 with line feeds. It copies a large table only if it must.
func decode(content string) string {
	if content = strings.TrimPrefix(content, "\uFEFF"); !utf8.ValidString(content) || strings.Contains(content, "\x00") {
		decoded, _ := text.Decode([]byte(content))
		content = string(decoded)
	}
	if strings.Count(content, "\r") > strings.Count(content, "\r\n") {
		content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(content)
	}
	return strings.TrimSuffix(content, "\x1a") // the end of a file under DOS
}

func (s *Sheet) index() error {
	s.rows, s.notation = nil, notation{commaIsUsual: s.separator == ';' && len(s.header) > 1}
	return s.scan(s.start, func(cells []string, at, _ place) bool {
		// A header comes again where files were joined.
		if _, comment := s.uncommented(cells); comment || slices.Equal(cells, s.header) || len(s.rows) == 0 && s.areUnits(cells) {
			return true
		}
		s.rows = append(s.rows, at)
		for _, column := range s.columns {
			if column < len(cells) {
				s.notation.observe(cells[column])
			}
		}
		return true
	})
}

// uncommented drops the sign of a comment, which a space sets apart from the
// errors of spreadsheets, such as #N/A.
func (s *Sheet) uncommented(cells []string) ([]string, bool) {
	if cells[0] == "#" && s.separator == ' ' {
		return cells[1:], true
	}
	first, comment := strings.CutPrefix(cells[0], "# ")
	return append([]string{first}, cells[1:]...), comment || len(cells) == 1 && first == "#"
}

// areUnits reports whether each symbol has a word in brackets, such as (m) or [kg].
func (s *Sheet) areUnits(cells []string) bool {
	return !slices.ContainsFunc(s.columns, func(column int) bool {
		if column >= len(cells) {
			return true
		}
		word := strings.Trim(cells[column], "()[]")
		return len(word) != len(cells[column])-2 || !strings.ContainsFunc(word, unicode.IsLetter)
	})
}

// scan shows see the trimmed cells of each record that has any, with its place and
// the next, until see returns false.
func (s *Sheet) scan(from place, see func(cells []string, at, next place) bool) error {
	r := csv.NewReader(strings.NewReader(s.text[from.offset:]))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = s.separator, -1, true
	r.LazyQuotes, r.TrimLeadingSpace = s.lenient, s.separator != '\t'
	for at := from; ; {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		next := place{offset: from.offset + int32(r.InputOffset())}
		next.line = at.line + int32(strings.Count(s.text[at.offset:next.offset], "\n"))
		first, _ := r.FieldPos(0)
		blank := true
		for i, cell := range cells {
			if s.lenient && s.header != nil && strings.Contains(cell, "\n") {
				return fmt.Errorf("line %d of the table has a quote that is not closed", int(from.line)+first)
			}
			cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
			blank = blank && cells[i] == ""
		}
		if !blank && !see(cells, at, next) {
			return nil
		}
		at = next
	}
}

// Len returns the number of rows.
func (s *Sheet) Len() int { return len(s.rows) }

// Row returns the value of each symbol in a row, counted from 0.
func (s *Sheet) Row(i int) (values map[string]*big.Rat, err error) {
	// The row was scanned before, without a fault.
	_ = s.scan(s.rows[i], func(cells []string, _, next place) bool {
		if values, err = s.values(cells); err != nil {
			line := next.line
			if !strings.HasSuffix(s.text[:next.offset], "\n") {
				line++
			}
			err = fmt.Errorf("row %d (line %d), %w", i+1, line, err)
		}
		return false
	})
	return values, err
}

func (s *Sheet) values(cells []string) (map[string]*big.Rat, error) {
	for column := len(s.header); column < len(cells); column++ {
		if cells[column] != "" {
			return nil, fmt.Errorf("column %d: there are more cells than headings", column+1)
		}
	}
	values := make(map[string]*big.Rat, len(s.columns))
	for i, column := range s.columns {
		err := errors.New("the cell is empty")
		if column < len(cells) && cells[column] != "" {
			values[s.Symbols[i]], err = s.notation.read(cells[column])
		}
		if err != nil {
			return nil, fmt.Errorf("column %s: %w", s.Symbols[i], err)
		}
	}
	return values, nil
}
