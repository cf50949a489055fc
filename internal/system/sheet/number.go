package sheet

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/width"

	"github.com/geores/geores/internal/system/text"
)

// A notation is how a table writes its numbers. Only a cell such as 1,234 depends
// on it: there the mark may be a decimal one, or set off thousands.
type notation struct {
	// commaIsUsual says that the separator is the one that goes with decimal commas.
	commaIsUsual bool
	// point and comma say that some cell shows this to be the decimal mark.
	point, comma bool
}

// number matches a sign, digits with marks, then an exponent, a denominator or a percent sign.
var number = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+]?) ?([\d.,' ]*\d[.,]?)(?:([eE][-+]?\d{1,5})| ?(/) ?(\d+)| ?(%))?$`)
})

// tidy undoes typography.
func tidy(cell string) string { return plainMarks.Replace(width.Fold.String(cell)) }

var plainMarks = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2019", "'")

// decimalMark returns the decimal mark that some digits must have, if they show one,
// and whether they could be read in two ways.
func decimalMark(digits string) (mark byte, ambiguous bool) {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return 0, false
	}
	if mark = digits[last]; strings.IndexByte(digits, mark) < last {
		return '.' + ',' - mark, false // it repeats, so the other one is decimal
	}
	head := digits[:last]
	return mark, len(digits)-last == 4 && head != "" && len(head) <= 3 && head[0] != '0'
}

func (n *notation) observe(cell string) {
	if !strings.ContainsAny(cell, ".,") || n.point && !strings.Contains(cell, ",") {
		return
	}
	if parts := number().FindStringSubmatch(tidy(cell)); parts != nil {
		if mark, ambiguous := decimalMark(parts[2]); !ambiguous {
			n.point, n.comma = n.point || mark == '.', n.comma || mark == ','
		}
	}
}

// isDecimal reports whether a mark that might set off thousands is surely decimal.
func (n notation) isDecimal(mark byte) bool {
	if mark == '.' {
		return !n.comma
	}
	return !n.point && (n.comma || n.commaIsUsual)
}

func (n notation) read(cell string) (*big.Rat, error) {
	if parts := number().FindStringSubmatch(tidy(cell)); parts != nil {
		sign, digits, exponent, denominator := parts[1], parts[2], parts[3], parts[5]
		mark, ambiguous := decimalMark(digits)
		if ambiguous && exponent == "" && !n.isDecimal(mark) {
			return nil, fmt.Errorf("in %s the %q may be a decimal mark or set off thousands: save the table without thousands marks, and with decimal points", cell, mark)
		}
		whole, fraction := digits, ""
		if mark != 0 {
			whole, fraction, _ = strings.Cut(digits, string(mark))
		}
		if parts[6] != "" {
			exponent = "e-2"
		}
		value, ok := new(big.Rat).SetString(sign + "0" + ungrouped(whole) + "." + fraction + "0" + exponent)
		if below, divided := new(big.Rat).SetString("0" + denominator + ".0"); ok && denominator == "" {
			return value, nil
		} else if ok && divided && below.Sign() != 0 {
			return value.Quo(value, below), nil
		}
	}
	return nil, fmt.Errorf("%q is not a number", text.Excerpt(cell))
}

// ungrouped drops the marks between thousands. It leaves any others, which no number has.
func ungrouped(whole string) string {
	first := strings.IndexAny(whole, ".,' ")
	if first < 1 || first > 3 {
		return whole
	}
	groups := strings.Split(whole, whole[first:first+1])
	for _, group := range groups[1:] {
		if len(group) != 3 {
			return "?"
		}
	}
	return strings.Join(groups, "")
}
