// Package text turns the bytes of a file into UTF-8, and places and passages
// of it into messages.
package text

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns data as valid UTF-8 without a byte-order mark; it may be data
// itself. Bytes that are not Unicode are read as Windows-1252, and then guessed
// is true.
func Decode(data []byte) (decoded []byte, guessed bool) {
	if wide := wideEncoding(data); wide != nil {
		if narrow, err := wide.NewDecoder().Bytes(data); err == nil {
			data = narrow
		}
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if utf8.Valid(data) {
		return data, false
	}
	// Valid sequences are kept: one stray byte must not garble a UTF-8 file.
	decoded = make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		decoded, data = utf8.AppendRune(decoded, r), data[size:]
	}
	return decoded, true
}

// wideEncoding recognises UTF-16 and UTF-32 by the mark, or else by the zero
// bytes that ASCII characters have in them.
func wideEncoding(data []byte) encoding.Encoding {
	const sample = 256
	var zeros [2]int
	head := data[:min(len(data), sample)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xFF\xFE"), zeros[1] > 4*zeros[0]+len(head)/16:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case starts("\xFE\xFF"), zeros[0] > 4*zeros[1]+len(head)/16:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

// IsLineEnd reports whether r ends a line on some system or in a word processor.
func IsLineEnd(r rune) bool {
	return '\n' <= r && r <= '\r' || r == '\u0085' || r == '\u2028' || r == '\u2029'
}

// Position returns the line and the column, in characters, of a byte offset in
// UTF-8 text. Both count from 1.
func Position(text []byte, offset int) (line, column int) {
	line, column = 1, 1
	for i := 0; i < offset; {
		r, size := rune(text[i]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text[i:])
		}
		switch {
		case !IsLineEnd(r):
			column++
		case r != '\n' || i == 0 || text[i-1] != '\r':
			line, column = line+1, 1
		}
		i += size
	}
	return line, column
}

// Excerpt returns the start of s, fit to be shown in a message.
func Excerpt[S string | []byte](s S) string {
	const most = 40
	runes := []rune(string(s[:min(len(s), utf8.UTFMax*(most+1))]))
	if len(runes) > most {
		return Printable(string(runes[:most])) + "..."
	}
	return Printable(string(runes))
}

// Printable escapes the characters of s that a terminal would obey or hide.
func Printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if unicode.IsPrint(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}
