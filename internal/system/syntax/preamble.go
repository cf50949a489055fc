package syntax

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/geores/geores/internal/system/text"
)

// pattern compiles, on first use, an expression that matches at the start of a text.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + expression + `)`) })
}

var (
	prompt      = pattern(`\s*(?:sage:|julia>|>>?>?[ \t]|In ?\[\d+\]:=?|\(%i\d+\)|i\d+ : )`)
	laterPrompt = pattern(`\s*(?:\.\.\.\.?:? |Out\[\d+\][=:].*|\(%o\d+\).*|o\d+ [=:] .*)`)
)

// withoutPrompts blanks the prompts, and the labelled replies, in a text that starts with a prompt.
func withoutPrompts(data []byte) []byte {
	const longest = 16
	start := bytes.TrimLeft(data, " \t\r\n")
	if start = start[:min(len(start), longest)]; !bytes.ContainsAny(start, ">:%") || !prompt().Match(start) {
		return data
	}
	data = slices.Clone(data)
	for line := range bytes.FieldsFuncSeq(data, text.IsLineEnd) {
		copy(line, bytes.Repeat([]byte(" "), max(len(prompt().Find(line)), len(laterPrompt().Find(line)))))
	}
	return data
}

const (
	fieldPart  = `(?P<field>\w+(?:\([^()]*\))?(?: ?/ ?\w+)?)`
	fieldNames = `kk?|KK?|FF?`
	ringPart   = `(?P<ring>\w+)\s*`
	ringCall   = `(?:PolynomialRing|polynomial_ring)\(\s*` + fieldPart
)

// preambles match the statements that come before the equations of a program.
// The groups hold the names of a ring and its field, and those that it declares.
var preambles = []func() *regexp.Regexp{
	pattern(`from\s+[\w.]+\s+import\s*\([^()]*\)|(?:from\s+[\w.]+\s+import|import|using|pkg load|LIB|loadPackage|needsPackage)\s+["*\w][^;=^+\r\n]*|` +
		`(?:with|option|load|kill|Needs|Clear|ClearAll|(?:\w+\.)?init_printing)[(\[][^-+^()\[\]]*[)\]]|` +
		`restart|clear all|close all|clearvars|clear|clc|format long|quit|[^=;]*=\s*\w+\.gens\(\)|\d+-element Vector\{.*\}|System of length \d+`),
	pattern(`(?:print|pprint|println|display|disp|show|Print)[(\[](?:"[^"]*"|'[^']*'|[\w\s,.])*[)\]]`),
	pattern(`(?:(?P<names>[^=;'"]+)=\s*)?(?:\w+\.)?(?:symbols|Symbol|var|sym)\(\s*r?['"‘“](?P<quoted>[\pL\\][^-+*/^='"’”]*)['"’”](?P<assumed>[^;()]*)\)`),
	pattern(`(?:syms|@var|@polyvar|@variables|@syms|\d+ variables:)[\s(](?P<names>[^;%#=]*)`),
	// Sage and Magma; Oscar; Sage; Macaulay2, Sage and Oscar; Singular; a field alone.
	pattern(ringPart + `\.?<(?P<names>[^<>]*)>\s*:?=\s*(?:` + ringCall + `[^()]*\)|` + fieldPart + `\[\])`),
	pattern(ringPart + `,(?P<names>[^=]*)=\s*(?:` + ringCall + `[^()]*\)|` + fieldPart + `\[[^\]]*\])`),
	pattern(ringPart + `=\s*` + ringCall + `,[\s\d,]*(?:names\s*=\s*)?['"](?P<names>[^'"]*)['"][^()]*\)`),
	pattern(ringPart + `=\s*(?P<field>QQ|RR|CC|` + fieldNames + `|ZZ(?: ?/ ?\w+)?|GF\(\w+\))\s*\[(?P<names>[^\]]*)\]`),
	pattern(`ring\s+` + ringPart + `=\s*(?:(?P<field>\w+)|\((?P<field>\w+)(?P<parameters>,[^()]*)?\))\s*,\s*` +
		`(?P<names>\((?:[^()]|\([^()]*\))*\)|[^,;]+)\s*,(?P<singular>[^;]+)`),
	pattern(`(?P<alias>\w+)\s*:?=\s*(?P<field>ZZ ?/ ?\w+|(?:GF|FiniteField|Rationals|RationalField)\(\w*\))|(?P<alias>` + fieldNames + `)\s*=\s*(?P<field>QQ)`),
}

// preamble reads an import, or a declaration of symbols or of a ring, if one is next.
func (r *reader) preamble() bool {
	line := r.preambleLine()
	if line == nil {
		return false
	}
	for _, expression := range preambles {
		match := expression().FindSubmatch(line)
		if match == nil {
			continue
		}
		after := lexer{text: r.text, at: r.token.start + len(match[0]), dashes: true}
		if k := after.scan().kind; k != newline && k != semicolon && k != colon && k != end {
			continue
		}
		groups := map[string]string{}
		for i, group := range expression().SubexpNames() {
			groups[group] += string(match[i])
		}
		switch {
		case groups["alias"] != "":
			r.fields = append(r.fields, namedField{groups["alias"], r.field(groups["field"])})
		case groups["ring"] != "":
			r.declareRing(groups)
		default:
			r.declareSymbols(groups)
		}
		r.program = true
		r.jump(after.at)
		return true
	}
	return false
}

// preambleLine returns the text that a preamble could take, or nil if that has no word.
func (r *reader) preambleLine() []byte {
	const longest = 1 << 16
	line := r.text[r.token.start:min(len(r.text), r.token.start+longest)]
	if at := bytes.IndexFunc(line, text.IsLineEnd); at >= 0 && !bytes.HasPrefix(line, []byte("ring ")) && !bytes.HasPrefix(line, []byte("from ")) {
		line = line[:at]
	}
	for i := 1; i < len(line); i++ {
		if asciiKinds[line[i-1]] == name && asciiKinds[line[i]] == name {
			return line
		}
	}
	return nil
}

// words splits a list of names.
func words(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r <= ' ' || strings.ContainsRune(`,'"`, r) })
}

// declareSymbols enters names that are variables if the equations hold them.
func (r *reader) declareSymbols(groups map[string]string) {
	names := groups["names"]
	if names == "" {
		names = groups["quoted"]
	}
	for _, word := range words(strings.NewReplacer("=", " ", "(", " ", ")", " ").Replace(names + " " + groups["assumed"])) {
		if assumptions[word] {
			r.warn(r.token.start, "the assumption %s is not applied; write a condition such as x > 0 among the equations", word)
		}
	}
	for _, word := range words(strings.Trim(names, "()[] ")) {
		if l := (lexer{text: []byte(word)}); l.scan() == (token{name, 0, len(word)}) && !assumptions[word] && word != "real" {
			known := r.lookup(l.text)
			if known == nil && !r.closed {
				known = r.addVariable(l.text, r.token)
			}
			if known != nil {
				known.declared = true
			}
		}
	}
}

var nameRange = pattern(`(\D+)(\d+)\.\.(?:\D*)(\d+)(\)?)$|(\pL)\.\.(\pL)$`)

// ringNames lists the variables of a ring, with ranges such as x_1..x_3, x(1..3) and a..d spelled out.
func (r *reader) ringNames(list string) (names []string) {
	if list = strings.TrimSpace(list); strings.HasPrefix(list, "(") {
		list = strings.TrimSuffix(list[1:], ")")
	}
	if at := strings.Index(list, "=>"); at >= 0 { // Macaulay2's options
		list = list[:max(strings.LastIndex(list[:at], ","), 0)]
	}
	for _, word := range words(list) {
		switch m := nameRange().FindStringSubmatch(word); {
		case m == nil:
			names = append(names, word)
		case m[5] != "":
			for letter := []rune(m[5])[0]; letter <= []rune(m[6])[0] && len(names) <= MaxVariables; letter++ {
				names = append(names, string(letter))
			}
		default:
			first, _ := strconv.Atoi(m[2])
			last, _ := strconv.Atoi(m[3])
			for i := first; i <= last && len(names) <= MaxVariables; i++ {
				names = append(names, fmt.Sprint(m[1], i, m[4]))
			}
		}
	}
	for _, word := range names {
		if l := (lexer{text: []byte(word), indexed: true}); l.scan() != (token{name, 0, len(word)}) {
			r.fail(r.token.start, "%q in this ring is not a name; list the variables one by one", text.Excerpt(word))
		}
	}
	return names
}

// declareRing sets the field and all the variables.
func (r *reader) declareRing(groups map[string]string) {
	if slices.ContainsFunc(r.symbols, func(s *symbol) bool {
		return s.role != variable && (s.role != part || s.value.Monomial != "" || !s.value.Coefficient.IsInt())
	}) {
		r.fail(r.token.start, "this ring follows another, or polynomials; declare one ring, first")
	}
	r.characteristic = r.field(groups["field"])
	r.lexer.indexed = strings.Contains(groups["names"], "..") && groups["singular"] != "" || strings.Count(groups["names"], "(") > 1
	r.lexer.dashes, r.abridged = strings.HasSuffix(groups[""], "]"), groups["singular"] != ""
	for _, word := range r.ringNames(groups["parameters"]) {
		if known := r.declare([]byte(word), r.token); known != nil && !r.overruled {
			known.parameter = true
		}
	}
	for _, word := range r.ringNames(groups["names"]) {
		r.declare([]byte(word), r.token)
	}
	r.closed, r.joined = true, r.abridged || strings.Contains(groups[""], ":=")
	if r.lookup([]byte(groups["ring"])) == nil {
		r.enter([]byte(groups["ring"]), r.token).role = ring
	}
}

type namedField struct {
	name           string
	characteristic uint32
}

var primeField = pattern(`(?:GF|FiniteField|Zmod|Integers)\(\s*(\w+)\s*\)$|ZZ ?/ ?(\w+)$|([1-9]\d*)$`)

// field returns the characteristic of a field, as some system spells it.
func (r *reader) field(spelling string) uint32 {
	for _, f := range slices.Backward(r.fields) {
		if f.name == spelling {
			return f.characteristic
		}
	}
	if word, _, _ := strings.Cut(spelling, "("); zeroFields[word] {
		return 0
	}
	m := primeField().FindStringSubmatch(spelling)
	if m == nil {
		r.fail(r.token.start, "the coefficients lie in %s, but only the rationals and prime fields are known; choose one of those", text.Excerpt(spelling))
	}
	digits := m[1] + m[2] + m[3]
	if known := r.lookup([]byte(digits)); known != nil && known.role == part {
		known.uses++
		digits = known.value.Coefficient.RatString()
	}
	return r.checkCharacteristic(r.token.start, []byte(digits))
}
