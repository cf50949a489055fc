package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writeChains(w io.Writer, r *result.RegularChains, l length) {
	if len(r.Chains) == 0 {
		fmt.Fprintln(w, "No solution, and so no regular chain.")
		return
	}
	fmt.Fprintf(w, "%s, one for each irreducible component over %s.\n", words.Count(len(r.Chains), "regular chain"), fieldName(r.Characteristic))
	if l < full {
		return
	}
	for i, chain := range r.Chains {
		s, free := askedFor(), slices.Clone(r.Variables)
		s.equations(chain)
		var conditions []string
		for _, f := range chain {
			main, initial := initialOf(f)
			free = slices.DeleteFunc(free, func(name string) bool { return name == main })
			if condition := s.spell(initial) + " != 0"; slices.Max(initial.Exponents) > 0 && !slices.Contains(conditions, condition) {
				conditions = append(conditions, condition)
			}
		}
		if conditions != nil {
			s.line("  where %s", strings.Join(conditions, ", "))
		}
		if len(free) == 0 {
			free = []string{"no variable"}
		}
		if fmt.Fprintf(w, "\nChain %d, with %s free", i+1, words.List(free)); s.tooLong {
			fmt.Fprintln(w, ", does not fit on a screen: use --json or -o FILE.")
		} else {
			fmt.Fprint(w, ":\n", s.text.String())
		}
	}
}

// initialOf returns the largest variable of a member of a chain, and the primitive
// part of its leading coefficient in that.
func initialOf(f result.Polynomial) (main string, initial result.Polynomial) {
	n := len(f.Variables)
	v := max(slices.IndexFunc(f.Exponents[:n], func(e uint32) bool { return e > 0 }), 0)
	initial = result.Polynomial{Variables: f.Variables, Denominator: one}
	for t := 0; t < len(f.Numerators) && f.Exponents[t*n+v] == f.Exponents[v]; t++ {
		initial.Numerators, initial.Exponents = append(initial.Numerators, f.Numerators[t]), append(initial.Exponents, f.Exponents[t*n:][:n]...)
		initial.Exponents[t*n+v] = 0
	}
	slices.Reverse(initial.Numerators)
	initial.Numerators = zpoly.Primitive(initial.Numerators)
	slices.Reverse(initial.Numerators)
	return f.Variables[v], initial
}
