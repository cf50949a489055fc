package report

import (
	"fmt"
	"io"

	"github.com/geores/geores/internal/result"
)

func writeImplication(w io.Writer, i *result.Implication, l length) {
	switch {
	case l > summary:
		fmt.Fprintln(w, i.Holds)
	case i.Holds:
		fmt.Fprintln(w, "True: the expression vanishes on every solution.")
	default:
		fmt.Fprintln(w, "False: at some solution the expression does not vanish.")
	}
}
