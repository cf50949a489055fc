// Package words holds the small pieces of English that reports share.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// longestList is the number of items that List spells out.
const longestList = 12

// Count returns a number with its noun, which takes a plain s in the plural.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// List joins items with commas, and cuts a long list short.
func List(items []string) string {
	if len(items) > longestList {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:longestList], ", "), len(items)-longestList)
	}
	return strings.Join(items, ", ")
}

// Plain spells out the characters of text that a terminal would obey instead
// of showing, line ends included.
func Plain(text string) string {
	var plain strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			plain.WriteRune(r)
		} else {
			plain.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return plain.String()
}

// Megabytes writes an amount of memory.
func Megabytes(bytes int64) string { return fmt.Sprintf("%d MB", bytes>>20) }

// Duration writes a time to the second, or a short one to the tenth.
func Duration(d time.Duration) string {
	if d < 10*time.Second {
		return fmt.Sprintf("%.1fs", d.Seconds())
	}
	return d.Round(time.Second).String()
}
