// Package plot draws the roots of an answer as an SVG picture.
package plot

import (
	"errors"
	"fmt"
	"html"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/geores/geores/internal/present/digits"
	"github.com/geores/geores/internal/present/posed"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/result"
)

// The page, and the frame within it, in pixels.
const (
	pageWidth, pageHeight   = 760, 600
	frameLeft, frameTop     = 100, 70
	frameWidth, frameHeight = 620, 460
)

const (
	labelDigits = 7
	// crowd is the number of dots from which they are drawn smaller.
	crowd = 100
)

// A Plot is a set of dots, ready to draw.
type Plot struct {
	title, legend  string
	xLabel, yLabel string
	dots           []dot
	// picture, unless nil, lies under the dots, with its variable across on the horizontal axis.
	picture *result.Picture
	across  int
}

type dot struct {
	x, y         *big.Rat
	real         bool
	multiplicity int
	tooltip      string
}

// Axes returns the positions among variables of the one or two names. With no
// names, it chooses the first two variables, or the only one.
func Axes(variables, names []string) ([]int, error) {
	if len(names) == 0 {
		names = variables[:min(2, len(variables))]
	}
	if len(names) == 0 || len(names) > 2 {
		return nil, errors.New("a plot needs one variable or two")
	}
	axes := make([]int, len(names))
	for i, name := range names {
		if axes[i] = slices.Index(variables, name); axes[i] < 0 {
			return nil, fmt.Errorf("cannot plot %q: the variables are %s", name, words.List(variables))
		}
	}
	return axes, nil
}

// New plots the real solutions in two variables, or the values of one variable
// in the complex plane. The axes come from Axes.
func New(answer *result.Answer, axes []int) *Plot {
	if len(axes) == 1 {
		return complexPlane(answer, axes[0])
	}
	x, y := axes[0], axes[1]
	p := &Plot{xLabel: posed.Names(answer)[x], yLabel: posed.Names(answer)[y]}
	for _, root := range answer.Roots {
		if root.Real {
			root.Box = posed.Box(answer, root)
			p.add(answer, root, root.Box[x].Re, root.Box[y].Re, axes)
		}
	}
	p.title = words.Count(len(p.dots), "real "+noun(answer))
	return p
}

func complexPlane(answer *result.Answer, axis int) *Plot {
	name := posed.Names(answer)[axis]
	p := &Plot{xLabel: "Re " + name, yLabel: "Im " + name, legend: "filled: real solution; hollow: not real"}
	for _, root := range answer.Roots {
		root.Box = posed.Box(answer, root)
		p.add(answer, root, root.Box[axis].Re, root.Box[axis].Im, []int{axis})
	}
	p.title = fmt.Sprintf("%s at %s", name, words.Count(len(p.dots), noun(answer)))
	if len(p.dots) < answer.Degree(0) {
		p.title += fmt.Sprintf(" (the real ones of %d)", answer.Degree(0))
	}
	return p
}

func noun(answer *result.Answer) string {
	if answer.Dimension > 0 {
		return "isolated solution"
	}
	return "solution"
}

func (p *Plot) add(answer *result.Answer, root result.Root, x, y result.Interval, axes []int) {
	var values []string
	for _, axis := range axes {
		values = append(values, posed.Names(answer)[axis]+" = "+digits.ForPeople(root.Box[axis], labelDigits))
	}
	p.dots = append(p.dots, dot{
		x: middle(x), y: middle(y), real: root.Real,
		multiplicity: answer.Components[root.Component].Multiplicity,
		tooltip:      strings.Join(values, ", "),
	})
}

func middle(x result.Interval) *big.Rat { return quo(new(big.Rat).Add(x.Low, x.High), 2) }

// WriteSVG draws the plot.
func (p *Plot) WriteSVG(w io.Writer) error {
	var xs, ys []*big.Rat
	for _, d := range p.dots {
		xs, ys = append(xs, d.x), append(ys, d.y)
	}
	if p.picture != nil {
		xs, ys = surroundings(xs, ys)
	}
	c := &canvas{x: newScale(xs), y: newScale(ys)}
	c.draw(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="sans-serif" font-size="12" fill="#222">`, pageWidth, pageHeight)
	c.draw(`<title>%s</title>`, html.EscapeString(p.title))
	c.draw(`<rect width="100%%" height="100%%" fill="white"/>`)
	c.text(frameLeft, frameTop-24, `font-size="18"`, p.title)
	c.text(frameLeft+frameWidth, frameTop-8, `text-anchor="end" fill="#666"`, p.legend)
	c.text(frameLeft+frameWidth/2, pageHeight-20, `font-size="15" text-anchor="middle"`, p.xLabel)
	c.text(-(frameTop + frameHeight/2), 24, `font-size="15" text-anchor="middle" transform="rotate(-90)"`, p.yLabel)
	c.grid()
	if p.picture != nil {
		c.picture(p.picture, p.across)
	}
	radius := 5.0
	if len(p.dots) >= crowd {
		radius = 2.5
	}
	for _, d := range p.dots {
		c.dot(d, radius)
	}
	c.draw(`</svg>`)
	_, err := io.WriteString(w, c.svg.String())
	return err
}

type canvas struct {
	svg  strings.Builder
	x, y scale
}

func (c *canvas) draw(format string, args ...any) { fmt.Fprintf(&c.svg, format+"\n", args...) }

func (c *canvas) column(x *big.Rat) float64 { return frameLeft + frameWidth*c.x.fraction(x) }

func (c *canvas) row(y *big.Rat) float64 { return frameTop + frameHeight*(1-c.y.fraction(y)) }

func (c *canvas) text(x, y float64, attributes, text string) {
	if text != "" {
		c.draw(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, html.EscapeString(text))
	}
}

func (c *canvas) grid() {
	for _, x := range c.x.ticks {
		c.draw(`<path d="M%.1f %dv%d" stroke="%s"/>`, c.column(x), frameTop, frameHeight, shade(x))
		c.text(c.column(x), frameTop+frameHeight+20, `text-anchor="middle"`, digits.Decimal(x, labelDigits))
	}
	for _, y := range c.y.ticks {
		c.draw(`<path d="M%d %.1fh%d" stroke="%s"/>`, frameLeft, c.row(y), frameWidth, shade(y))
		c.text(frameLeft-8, c.row(y)+4, `text-anchor="end"`, digits.Decimal(y, labelDigits))
	}
	c.draw(`<rect x="%d" y="%d" width="%d" height="%d" fill="none" stroke="#888"/>`,
		frameLeft, frameTop, frameWidth, frameHeight)
}

func shade(tick *big.Rat) string {
	if tick.Sign() == 0 {
		return "#999"
	}
	return "#e6e6e6"
}

func (c *canvas) dot(d dot, radius float64) {
	paint := `fill="#1f5fa8"`
	if !d.real {
		paint = `fill="none" stroke="#c8501e" stroke-width="1.5"`
	}
	x, y := c.column(d.x), c.row(d.y)
	c.draw(`<circle cx="%.1f" cy="%.1f" r="%g" %s><title>%s</title></circle>`,
		x, y, radius, paint, html.EscapeString(d.tooltip))
	if d.multiplicity > 1 {
		c.text(x+radius+2, y-radius-2, `font-size="11"`, fmt.Sprintf("×%d", d.multiplicity))
	}
}
