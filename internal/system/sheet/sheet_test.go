package sheet

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func ab(heading string) string {
	if slices.Contains([]string{"a", "b"}, heading) {
		return heading
	}
	return ""
}

func spell(content string) string {
	s, err := Open(content, ab)
	if err == nil {
		err = s.Index()
	}
	if err != nil {
		return err.Error()
	}
	var rows []string
	for i := range s.Len() {
		values, err := s.Row(i)
		if err != nil {
			rows = append(rows, err.Error())
			continue
		}
		var cells []string
		for _, name := range slices.Sorted(slices.Values(s.Symbols)) {
			cells = append(cells, values[name].RatString())
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return strings.Join(rows, "; ")
}

func TestOneTableAsItIsSaved(t *testing.T) {
	const plain = "a,b\n1.5,-2\n1234.25,1/3\n"
	wide := "\xff\xfe"
	for _, unit := range utf16.Encode([]rune(strings.ReplaceAll(plain, ",", "\t"))) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	for _, content := range []string{
		plain, wide, "\uFEFF" + plain, strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"),
		"sep=;\na;b\n1,5;\u22122\n1.234,25;1/3",
		"Trial a, second run\n\n a , b ,\n,,\n150% , -2e0 ,\n\n# a remark\na,b,\n\"1,234.25\", 1 / 3 ,\n",
		"\"b\"\t\"note\"\t\"a\"\n-2\t\"two\nlines\"\t1,5\n1/3\t\t1 234,25\n",
		"a,b,pipe\n1.5,-2,5\" wide\n1'234.25,1/3,\n",
		"# a b\n１.５ -2\n#\n1234.25 1/3", "#,a,b\n,(m),[kg]\n#1,1.5,-2\n#2,1234.25,1/3",
		"  a     b\n  1.5   -2.\n  1.23425E+03 01/03\n",
	} {
		if got := spell(content); got != "3/2 -2; 4937/4 1/3" {
			t.Errorf("%q reads as %s", content, got)
		}
	}
}

func TestNoCellIsGuessed(t *testing.T) {
	for content, want := range map[string]string{
		"a;b\n1,234;1.5\n":           "row 1 (line 2), column a: in 1,234 the ',' may be",
		"a;b\n1.234;1,5\n":           "row 1 (line 2), column a: in 1.234 the '.' may be",
		"a\n1,234\n":                 "may be a decimal mark",
		"a;b\n1,234;2\n":             "617/500 2",
		"a\n1,234\n0,5\n":            "617/500; 1/2",
		"a,b\n1.234,010\n":           "617/500 10",
		"a,b\n1,5,2,5\n3,4":          "row 1 (line 2), column 3: there are more cells than headings; 3 4",
		"a,b\n\n1,2\n3":              "1 2; row 2 (line 4), column b: the cell is empty",
		"a,b,c\n1,2,\"x\n3,4,y\n":    "line 2 of the table has a quote that is not closed",
		"a,b\n#DIV/0!,1\n(5),(6)":    `"#DIV/0!" is not a number; row 2 (line 3), column a: "(5)" is not`,
		"a,a\n1,2\n":                 "two columns for a",
		"1,2\n3,4\n":                 "no line at the top",
		"a,b\n1,2\nTotal,2\n":        `1 2; row 2 (line 3), column a: "Total" is not a number`,
		"a;b\n1;24.12.2026\n1;1 2/3": `"24.12.2026" is not a number; row 2 (line 3), column b: "1 2/3" is not`,
	} {
		if got := spell(content); !strings.Contains(got, want) {
			t.Errorf("%q reads as %s, not %s", content, got, want)
		}
	}
	for _, cell := range []string{"NaN", "inf", "1/0", "0x10", "1e999999", "1_000", "(5)", "1.2.3", "12 34", "1,2345.6", "--1", "."} {
		if got := spell(fmt.Sprintf("a;b\n%s;1\n", cell)); !strings.Contains(got, "is not a number") {
			t.Errorf("%q reads as %s", cell, got)
		}
	}
}
