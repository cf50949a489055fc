package report

import (
	"fmt"
	"io"
	"strconv"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

func writePoints(w io.Writer, list *result.PointList, l length) {
	found := words.Count(len(list.Points), "rational solution")
	if list.Characteristic != 0 {
		found = fmt.Sprintf("%s in GF(%d)", words.Count(len(list.Points), "solution"), list.Characteristic)
	}
	fmt.Fprintf(w, "%s.\n%s\n", found, certainty(list.Evidence, len(list.Points) == 0, list.Characteristic))
	if l > summary {
		writeList(w, list.Variables, len(list.Points), l, func(i int) (row []string) {
			for _, x := range list.Points[i] {
				row = append(row, x.RatString())
			}
			return row
		})
	}
}

// writeInField lists the solutions that lie in the prime field, unless finding them would be a job of its own.
func writeInField(w io.Writer, a *result.Answer, l length) {
	const mostDegree, mostListed = 1 << 12, 100
	if a.Characteristic == 0 || a.Dimension < 0 {
		return
	}
	if a.Dimension > 0 || a.Degree(0) > mostDegree {
		fmt.Fprintf(w, "The command points lists those in GF(%d).\n", a.Characteristic)
		return
	}
	points := result.InPrimeField(a)
	fmt.Fprintf(w, "In GF(%d) itself: %s.\n", a.Characteristic, words.Count(len(points), "solution"))
	if len(points) > mostListed {
		l = brief
	}
	writeList(w, a.Variables, len(points), l, func(i int) (row []string) {
		for _, x := range points[i] {
			row = append(row, strconv.Itoa(int(x)))
		}
		return row
	})
}
