package plot

import (
	"bytes"
	"encoding/xml"
	"math/big"
	"slices"
	"testing"

	"github.com/geores/geores/internal/result"
)

func exact(text string) result.Interval {
	r, _ := new(big.Rat).SetString(text)
	return result.Interval{Low: r, High: r}
}

func TestDotsStayInTheFrameAndNamesStayText(t *testing.T) {
	const name = `</text><script>&"`
	for _, values := range [][]string{
		{}, {"0"}, {"-7/3"}, {"-1", "1/2", "30"}, {"1e-400", "3e-400"}, {"-1e400", "1"}, {"1", "1.00000000000000000000001"},
	} {
		answer := &result.Answer{Variables: []string{name, "y"}, Components: []result.Component{{Multiplicity: 1}}}
		for _, value := range values {
			x := result.Enclosure{Re: exact(value), Im: exact("0")}
			answer.Roots = append(answer.Roots, result.Root{Real: true, Box: []result.Enclosure{x, x}})
		}
		var text bytes.Buffer
		if err := New(answer, []int{0, 1}).WriteSVG(&text); err != nil {
			t.Fatal(err)
		}
		var picture struct {
			Texts []string `xml:"text"`
			Dots  []struct {
				X float64 `xml:"cx,attr"`
				Y float64 `xml:"cy,attr"`
			} `xml:"circle"`
		}
		if err := xml.Unmarshal(text.Bytes(), &picture); err != nil {
			t.Fatal(err)
		}
		if len(picture.Dots) != len(values) || !slices.Contains(picture.Texts, name) {
			t.Errorf("%v: got %+v", values, picture)
		}
		for _, d := range picture.Dots {
			if inside := d.X > frameLeft && d.X < frameLeft+frameWidth && d.Y > frameTop && d.Y < frameTop+frameHeight; !inside {
				t.Errorf("%v: a dot lies at %v", values, d)
			}
		}
	}
}
