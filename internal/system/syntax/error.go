package syntax

import (
	"fmt"

	"github.com/geores/geores/internal/system/text"
)

// An Error is a refusal of the input. Its message gives the cause and the mend,
// and holds no control character.
type Error struct {
	File         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", text.Printable(e.File), e.Line, e.Column, e.Message)
}

// maxWarnings keeps a large file from burying its answer.
const maxWarnings = 10

// A source is a text with what has been found wrong in it.
type source struct {
	name     string
	text     []byte
	guessed  bool // the encoding
	warnings []string
}

func (s *source) errorAt(offset int, format string, args ...any) *Error {
	line, column := text.Position(s.text, offset)
	return &Error{s.name, line, column, fmt.Sprintf(format, args...)}
}

// fail abandons the reading: see Catch.
func (s *source) fail(offset int, format string, args ...any) {
	panic(s.errorAt(offset, format, args...))
}

// Catch turns a panic with an *Error into that error, when it is deferred.
func Catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Error:
		*err = fault
	default:
		panic(fault)
	}
}

func (s *source) warn(offset int, format string, args ...any) {
	if len(s.warnings) < maxWarnings {
		s.warnings = append(s.warnings, s.errorAt(offset, format, args...).Error())
	}
}

// quote returns the token as a message shows it.
func (s *source) quote(t token) string {
	switch t.kind {
	case end:
		return "the end of the text"
	case newline:
		return "the end of the line"
	}
	return `"` + s.excerpt(t) + `"`
}

func (s *source) excerpt(t token) string { return text.Excerpt(s.spelling(t)) }

func (s *source) spelling(t token) []byte { return s.text[t.start:t.end] }

// place returns "line L, column C".
func (s *source) place(offset int) string {
	line, column := text.Position(s.text, offset)
	return fmt.Sprintf("line %d, column %d", line, column)
}
