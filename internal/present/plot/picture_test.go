package plot

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

// halfCircle is the part y >= 0 of the unit circle around (10^9, 0), with its two ends.
func halfCircle() *result.Sample {
	const far = 1_000_000_000
	s := &result.Sample{Variables: []string{"x", "y"}, Components: make([]result.Component, 1)}
	s.Conditions = result.Conditions{Unknowns: []result.Unknown{{Name: "x"}, {Name: "y", Variable: 1}}, Kept: []int{2}}
	for _, end := range []int64{far - 1, far + 1} {
		x := result.Interval{Low: big.NewRat(end, 1), High: big.NewRat(end, 1)}
		s.Roots = append(s.Roots, result.Root{Real: true, Box: []result.Enclosure{{Re: x, Im: result.Zero()}, {Re: result.Zero(), Im: result.Zero()}}})
	}
	polynomial := func(exponents []uint32, coefficients ...int64) []result.Polynomial {
		return []result.Polynomial{{Variables: s.Variables, Exponents: exponents, Numerators: zpoly.FromWords(coefficients), Denominator: big.NewInt(1)}}
	}
	s.Picture = &result.Picture{
		Curves:     polynomial([]uint32{2, 0, 0, 2, 1, 0, 0, 0}, 1, 1, -2*far, far*far-1),
		Conditions: polynomial([]uint32{0, 1}, 1),
	}
	return s
}

func TestTheCurvePassesThroughThePoints(t *testing.T) {
	var svg strings.Builder
	if err := NewSample(halfCircle(), []int{0, 1}).WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	pairs := func(pattern, text string) (list [][2]float64) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			x, _ := strconv.ParseFloat(match[1], 64)
			y, _ := strconv.ParseFloat(match[2], 64)
			list = append(list, [2]float64{x, y})
		}
		return list
	}
	dots := pairs(`cx="(\S+)" cy="(\S+)"`, svg.String())
	curve := pairs(`L([\d.]+) ([\d.]+)`, svg.String())
	if len(dots) != 2 || len(curve) < 100 {
		t.Fatalf("%d dots and %d segments", len(dots), len(curve))
	}
	centre, across, up := [2]float64{(dots[0][0] + dots[1][0]) / 2, dots[0][1]}, (dots[1][0]-dots[0][0])/2, 0.0
	for _, p := range curve {
		up = max(up, centre[1]-p[1])
	}
	for _, p := range curve {
		if math.Abs(math.Hypot((p[0]-centre[0])/across, (p[1]-centre[1])/up)-1) > 0.01 || p[1] > centre[1]+cell {
			t.Fatalf("%v is off the upper half of the ellipse around %v", p, centre)
		}
	}
}
