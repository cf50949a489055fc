package report

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

// groupNames holds the usual names of some groups that no rule gives.
var groupNames = map[string]string{
	"4T2": "Klein's four-group", "4T3": "the dihedral group D4",
	"5T2": "the dihedral group D5", "5T3": "the Frobenius group F20",
	"6T2": "S3, acting regularly", "6T3": "the dihedral group D6", "6T12": "PSL(2,5)", "6T14": "PGL(2,5)",
	"7T2": "the dihedral group D7", "7T3": "the Frobenius group F21", "7T4": "the Frobenius group F42", "7T5": "PSL(3,2)",
	"8T5": "the quaternion group Q8", "8T6": "the dihedral group D8", "8T37": "PSL(2,7)", "8T43": "PGL(2,7)", "8T48": "AGL(3,2)",
	"9T3": "the dihedral group D9", "9T26": "AGL(2,3)", "9T27": "PSL(2,8)", "10T3": "the dihedral group D10",
	"11T2": "the dihedral group D11", "11T3": "the Frobenius group F55", "11T4": "the Frobenius group F110",
	"11T5": "PSL(2,11)", "11T6": "Mathieu's group M11",
}

// shortGroups is the number of groups in a short report.
const shortGroups = 4

func writeGroups(w io.Writer, r *result.Groups, l length) {
	total := 0
	for _, g := range r.Groups {
		total += g.Degree()
	}
	if total == 0 {
		fmt.Fprintln(w, "No solution, and so no group.")
	} else {
		fmt.Fprintf(w, "%s, in %s.\n", words.Count(total, "solution"), words.Count(len(r.Groups), "irreducible component"))
	}
	switch {
	case r.Evidence.Genuine != result.Proved && r.Characteristic == 0:
		fmt.Fprintln(w, "Probable, not proved (see --certify).")
	case r.Evidence.Genuine != result.Proved:
		fmt.Fprintln(w, "Probable: checked by random tests, not proved.")
	case r.Evidence.Complete != result.Proved:
		fmt.Fprintln(w, "Proved: each component and its group. Probable, from random tests: none is missing.")
	default:
		fmt.Fprintln(w, "This is proved.")
	}
	for i, g := range r.Groups {
		if l == summary || l == brief && i == shortGroups {
			return
		}
		writeGroup(w, r, g)
	}
	if l == full && r.Resolvent != nil {
		writeSection(w, "The resolvent", resolventSection(r))
	}
}

func writeGroup(w io.Writer, r *result.Groups, g result.Group) {
	fmt.Fprintf(w, "\nDegree %d: %s\n", g.Degree(), describeGroup(g, r.Characteristic))
	detail := func(name string, text func(*section) string) {
		s := &section{width: screenWidth, height: 1}
		if s.line("  %-12s%s", name, text(s)); !s.tooLong {
			fmt.Fprint(w, s.text.String())
		}
	}
	t := parameter(r.Variables)
	detail("polynomial", func(s *section) string {
		return fmt.Sprintf("%s, for %s = %s", s.spell(inOne(t, g.Q, one)), t, s.spell(affine(r.Variables, g.Form)))
	})
	if g.Order == nil {
		types := make([]string, len(g.CycleTypes))
		for i, lengths := range g.CycleTypes {
			types[i] = spellCycleType(lengths)
		}
		fmt.Fprintf(w, "  cycle types seen: %s\n", words.List(types))
	} else if g.Degree() > 1 {
		detail("generators", func(*section) string { return strings.Join(g.Generators, "  ") })
	}
}

func describeGroup(g result.Group, characteristic uint32) string {
	if g.Order == nil {
		return "undetermined. Beyond degree 11, only the symmetric and alternating groups are recognised."
	}
	n := g.Degree()
	name, order, factorial := groupNames[g.Label], fmt.Sprintf("%d!", n), new(big.Int).MulRange(1, int64(n))
	switch {
	case n == 1:
		name = "the trivial group"
	case characteristic != 0 || strings.HasSuffix(g.Label, "T1"):
		name = fmt.Sprintf("the cyclic group C%d", n)
	case g.Order.Cmp(factorial) == 0:
		name = fmt.Sprintf("the symmetric group S%d", n)
	case g.Order.Cmp(factorial.Rsh(factorial, 1)) == 0:
		name, order = fmt.Sprintf("the alternating group A%d", n), order+"/2"
	}
	if g.Order.IsInt64() {
		order = g.Order.String()
	}
	solvable := "solvable"
	if !g.Solvable {
		solvable = "not solvable"
	}
	facts := slices.DeleteFunc([]string{g.Label, name, "of order " + order, solvable}, func(s string) bool { return s == "" })
	if g.Grade != result.Proved {
		facts = append(facts, "not proved")
	}
	return strings.Join(facts, ", ") + "."
}

// spellCycleType writes lengths with exponents for repeats, as in 4^2 1.
func spellCycleType(lengths []int) string {
	var parts []string
	for len(lengths) > 0 {
		count := 1
		for count < len(lengths) && lengths[count] == lengths[0] {
			count++
		}
		parts, lengths = append(parts, raised(fmt.Sprint(lengths[0]), count)), lengths[count:]
	}
	return strings.Join(parts, " ")
}

func raised(base string, exponent int) string {
	if exponent == 1 {
		return base
	}
	return fmt.Sprintf("%s^%d", base, exponent)
}

func resolventSection(r *result.Groups) *section {
	s, t := askedFor(), parameter(r.Variables)
	s.line("The resolvent, of degree %d:", len(r.Resolvent.Polynomial)-1)
	s.line("  %s", s.spell(inOne(t, r.Resolvent.Polynomial, one)))
	switch factors := r.Resolvent.Factors; len(factors) {
	case 0:
	case 1:
		s.line("It is irreducible.")
	default:
		s.line("Its irreducible factors:")
		for _, f := range factors {
			s.line("  %s", s.spell(inOne(t, f, one)))
		}
	}
	return s
}
