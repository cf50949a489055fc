package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

// WriteVerification lists the claims of an answer that passed: those that are
// proved, then the others.
func WriteVerification(w io.Writer, a *result.Answer, unchecked []string) error {
	var proved, open strings.Builder
	claim := func(made, shown bool, text string) {
		if made && shown {
			fmt.Fprintf(&proved, "  %s\n", text)
		} else if made {
			fmt.Fprintf(&open, "  %s\n", text)
		}
	}
	genuine, complete := a.Evidence.Genuine == result.Proved, a.Evidence.Complete == result.Proved
	some, simple, multiple, bare := false, false, false, false
	for _, c := range a.Components {
		if bare = bare || c.Bare(); !c.Bare() {
			some, simple, multiple = true, simple || c.Multiplicity == 1, multiple || c.Multiplicity > 1
		}
	}
	kind := "real "
	if a.Listed == result.AllRoots {
		kind = ""
	}
	claim(some, true, "the components are in normal form, and disjoint")
	claim(some, genuine, "each point listed is a solution")
	claim(simple, genuine, "the points of multiplicity 1 are isolated and simple")
	claim(a.Listed != result.NoRoots && a.Degree(0) > 0, true, "the boxes hold the "+kind+"points of dimension 0, one each")
	claim(multiple, complete, "the multiple points are isolated, and have the multiplicities given")
	claim(a.Dimension > 0, complete, "the parts of positive dimension have the dimensions and degrees given")
	claim(bare, false, "the components that list no point have the degrees given")
	claim(some || bare, complete, "no solution is missing")
	claim(!some && !bare, complete, "there is no solution")

	text := "The answer passes.\n"
	if proved.Len() > 0 {
		text += "Proved:\n" + proved.String()
	}
	if open.Len() > 0 {
		text += "Not proved:\n" + open.String()
	}
	if len(unchecked) > 0 {
		text += "Not checked: " + words.List(unchecked) + ".\n"
	}
	_, err := io.WriteString(w, text)
	return err
}
