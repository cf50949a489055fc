package report

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/geores/geores/internal/present/table"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/spool"
)

// A section is exact data, which is shown only if it fits. Once it is too long
// it spells nothing more, so a huge one costs no time.
type section struct {
	// width and height are the room for it, in characters and lines.
	width, height int

	text    strings.Builder
	lines   int
	tooLong bool
}

// askedFor returns a section for what a flag has asked for, which may run over
// a few screens.
func askedFor() *section { return &section{width: 4 * screenWidth, height: 4 * screenHeight} }

func writeSection(w io.Writer, name string, s *section) {
	if s.tooLong {
		fmt.Fprintf(w, "\n%s does not fit on a screen: use --json or -o FILE.\n", name)
	} else if s.lines > 0 {
		fmt.Fprint(w, "\n", s.text.String())
	}
}

func (s *section) line(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	s.text.WriteString(text + "\n")
	s.lines++
	s.tooLong = s.tooLong || s.lines > s.height || utf8.RuneCountInString(text) > s.width
}

// admits reports whether these numbers are worth spelling.
func (s *section) admits(numbers ...*big.Int) bool {
	s.tooLong = s.tooLong || spool.Size(numbers...) > s.width*s.height
	return !s.tooLong
}

func (s *section) spell(f result.Polynomial) string {
	if !s.admits(f.Numerators...) || !s.admits(f.Denominator) {
		return ""
	}
	return spaced(f)
}

func (s *section) spellAll(fs []result.Polynomial) string {
	texts := make([]string, len(fs))
	for i, f := range fs {
		texts[i] = s.spell(f)
	}
	return strings.Join(texts, ", ")
}

var one = big.NewInt(1)

// inOne returns the polynomial with these coefficients, the constant term first.
func inOne(variable string, coefficients []*big.Int, denominator *big.Int) result.Polynomial {
	f := result.Polynomial{Variables: []string{variable}, Denominator: denominator}
	for degree, c := range slices.Backward(coefficients) {
		if c.Sign() != 0 {
			f.Exponents, f.Numerators = append(f.Exponents, uint32(degree)), append(f.Numerators, c)
		}
	}
	return f
}

// affine returns the polynomial with a coefficient for each variable and then,
// perhaps, a constant.
func affine(variables []string, row []*big.Int) result.Polynomial {
	f := result.Polynomial{Variables: variables, Denominator: one}
	for i, c := range row {
		if c.Sign() != 0 {
			exponents := make([]uint32, len(variables)+1)
			exponents[i] = 1
			f.Exponents, f.Numerators = append(f.Exponents, exponents[:len(variables)]...), append(f.Numerators, c)
		}
	}
	return f
}

// parameter returns a name for T that no variable has.
func parameter(variables []string) string { return result.WithParameter(variables)[len(variables)] }

func parametrization(a *result.Answer) *section {
	s, t := &section{width: screenWidth, height: screenHeight}, parameter(a.Variables)
	for _, c := range a.Components {
		if s.tooLong = s.tooLong || result.Deferred(c); s.tooLong {
			break
		}
		if s.lines > 0 {
			s.line("")
		}
		if c.Bare() {
			s.line("%s", unlisted(a, c))
			continue
		}
		s.line("%s, one for each root %s = %s of q:", heading(a, c), t, s.spell(affine(a.Variables, c.Form)))
		for _, row := range c.Slice {
			s.line("  slice: %s = 0", s.spell(affine(a.Variables, row)))
		}
		s.line("  q(%s) = %s", t, s.spell(inOne(t, c.Q, one)))
		for i, name := range a.Variables {
			s.line("  %s = %s", name, s.coordinate(t, c.W[i], c.Denominators[i]))
		}
	}
	return s
}

func unlisted(a *result.Answer, c result.Component) string {
	if c.Dimension > 0 {
		return fmt.Sprintf("No good slice over GF(%d) was found for the %d-dimensional part.", a.Characteristic, c.Dimension)
	}
	return fmt.Sprintf("No linear form over GF(%d) was found to separate %d conjugate solutions.", a.Characteristic, c.Degree())
}

func heading(a *result.Answer, c result.Component) string {
	alike := func(other result.Component) bool { return other.Multiplicity == c.Multiplicity }
	several := c.Dimension == 0 && slices.ContainsFunc(a.Components[slices.IndexFunc(a.Components, alike)+1:], alike)
	switch {
	case several && c.Multiplicity > 1:
		return fmt.Sprintf("Some solutions of multiplicity %d", c.Multiplicity)
	case several:
		return "Some simple solutions"
	case c.Dimension > 0:
		return fmt.Sprintf("The points of a slice of the %d-dimensional part", c.Dimension)
	case c.Multiplicity > 1:
		return fmt.Sprintf("The solutions of multiplicity %d", c.Multiplicity)
	case len(a.Components) > 1 || a.Dimension > 0:
		return "The simple solutions"
	default:
		return "The exact solutions"
	}
}

func (s *section) coordinate(t string, w []*big.Int, denominator *big.Int) string {
	if len(w) == 0 || !s.admits(denominator) {
		return "0"
	}
	above, below := s.spell(inOne(t, w, one)), fmt.Sprintf("q'(%s)", t)
	if strings.Contains(above, " ") {
		above = "(" + above + ")"
	}
	if denominator.Cmp(one) != 0 {
		below = fmt.Sprintf("(%d*%s)", denominator, below)
	}
	return above + " / " + below
}

func localAlgebras(a *result.Answer) *section {
	s, t := askedFor(), parameter(a.Variables)
	for _, c := range a.Components {
		for _, piece := range c.Local {
			s.line("The local algebra where %s = 0, each variable standing for its offset from the point:", s.spell(inOne(t, piece.Q, one)))
			s.line("  Hilbert function: %s", strings.ReplaceAll(strings.Trim(fmt.Sprint(piece.Hilbert), "[]"), " ", ", "))
			s.line("  monomial basis:   %s", s.spellAll(piece.Basis))
			s.line("  primary ideal:    %s", s.spellAll(piece.Ideal))
		}
	}
	return s
}

func rouillier(a *result.Answer) *section {
	s, t := askedFor(), parameter(a.Variables)
	if a.RUR == nil {
		return s
	}
	spell := func(f result.Fractions) string { return s.spell(inOne(t, f.Numerators, f.Denominator)) }
	s.line("Rouillier's representation, with a solution for each root %s = %s of chi:", t, s.spell(affine(a.Variables, a.RUR.Form)))
	s.line("  chi(%s) = %s", t, spell(a.RUR.Chi))
	s.line("  g(%s) = %s", t, spell(a.RUR.One))
	for i, name := range a.Variables {
		s.line("  %s = (%s) / g(%s)", name, spell(a.RUR.Coordinates[i]), t)
	}
	return s
}

func matrices(a *result.Answer) *section {
	s := askedFor()
	if a.Matrices == nil {
		return s
	}
	size := len(a.Matrices.Basis)
	s.line("The quotient has a basis of %s: %s", words.Count(size, "monomial"), s.spellAll(a.Matrices.Basis))
	for i, m := range a.Matrices.Entries {
		if size == 0 || !s.admits(m.Numerators...) || !s.admits(m.Denominator) {
			break
		}
		s.line("Multiplication by %s, with a column for each of them:", a.Variables[i])
		var rows [][]string
		for entries := range slices.Chunk(m.Numerators, size) {
			row := []string{""}
			for _, entry := range entries {
				row = append(row, new(big.Rat).SetFrac(entry, m.Denominator).RatString())
			}
			rows = append(rows, row)
		}
		var text strings.Builder
		table.Write(&text, rows, table.Right)
		for line := range strings.Lines(text.String()) {
			s.line("%s", strings.TrimSuffix(line, "\n"))
		}
	}
	return s
}
