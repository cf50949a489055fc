package msolve

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/spool"
)

// usualMagnitude is in bits. msolve's precision is absolute and ours relative,
// so a coordinate larger than this takes a second solve, with more precision.
const usualMagnitude = 32

// magnitude returns an e such that every coordinate is at most 2^e in size.
func magnitude(answer *geores.Answer) int {
	e := 0
	for _, root := range answer.Roots {
		for _, x := range root.Box {
			for _, end := range []*big.Rat{x.Re.Low, x.Re.High} {
				e = max(e, end.Num().BitLen()-end.Denom().BitLen()+1)
			}
		}
	}
	return e
}

type box []geores.Interval

func writeBoxes(out *spool.Writer, answer *geores.Answer) {
	out.Text("[1,\n")
	writeList(out, dyadicBoxes(answer), ", ", func(b box) {
		writeList(out, b, ", ", func(x geores.Interval) {
			writeList(out, []*big.Rat{x.Low, x.High}, ", ", func(end *big.Rat) {
				if out.Integer(end.Num()); !end.IsInt() {
					out.Text(fmt.Sprintf(" / 2^%d", end.Denom().TrailingZeroBits()))
				}
			})
		})
	})
	out.Text("\n]")
}

// dyadicBoxes returns disjoint boxes whose ends have powers of two for
// denominators, as in msolve. A rational point may have others, and then gets a
// box around it.
func dyadicBoxes(answer *geores.Answer) []box {
	boxes := make([]box, len(answer.Roots))
	for i, root := range answer.Roots {
		for _, x := range root.Box {
			boxes[i] = append(boxes[i], x.Re)
		}
	}
	for i, exact := range boxes {
		if !slices.ContainsFunc(exact, func(x geores.Interval) bool { return !isDyadic(x.Low) || !isDyadic(x.High) }) {
			continue
		}
		for bits := uint(answer.Precision); ; bits *= 2 {
			boxes[i] = exact.widened(bits)
			if !slices.ContainsFunc(boxes[:i], boxes[i].meets) && !slices.ContainsFunc(boxes[i+1:], boxes[i].meets) {
				break
			}
		}
	}
	return boxes
}

func isDyadic(x *big.Rat) bool { return int(x.Denom().TrailingZeroBits()) == x.Denom().BitLen()-1 }

func (b box) widened(bits uint) box {
	wide := make(box, len(b))
	for i, x := range b {
		high := roundDown(new(big.Rat).Neg(x.High), bits)
		wide[i] = geores.Interval{Low: roundDown(x.Low, bits), High: new(big.Rat).Neg(high)}
	}
	return wide
}

// roundDown moves x to a dyadic number, by less than 2^-bits and by less than
// 2^-bits times its size.
func roundDown(x *big.Rat, bits uint) *big.Rat {
	if isDyadic(x) {
		return x
	}
	bits += uint(max(0, x.Denom().BitLen()-x.Num().BitLen()+1))
	scaled := new(big.Int).Lsh(x.Num(), bits)
	return new(big.Rat).SetFrac(scaled.Div(scaled, x.Denom()), new(big.Int).Lsh(one, bits))
}

func (b box) meets(other box) bool {
	for i, x := range b {
		if x.High.Cmp(other[i].Low) < 0 || other[i].High.Cmp(x.Low) < 0 {
			return false
		}
	}
	return true
}
