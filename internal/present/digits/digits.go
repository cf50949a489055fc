// Package digits writes enclosed numbers in decimal. Every digit that it shows
// is certain: each number in the enclosure rounds to what is written.
package digits

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/geores/geores/internal/result"
)

const (
	// mostLeadingZeros after the point are still easier to read than an exponent.
	mostLeadingZeros = 3
	// longestZero is the number of decimals up to which 0.00..0 is, too.
	longestZero = 24
)

// Parts returns the real and imaginary parts of z, with up to the given number
// of significant digits in the larger one and to the same decimal place in the
// other. An exact part loses its trailing zeros.
func Parts(z result.Enclosure, significant int) (re, im string) {
	size := magnitude(z.Re)
	if other := magnitude(z.Im); other.Cmp(size) > 0 {
		size = other
	}
	if size.Sign() == 0 {
		return "0", "0"
	}
	place := exponent(size) - significant + 1
	return certain(z.Re, place), certain(z.Im, place)
}

// ForPeople returns z as one string, such as "1.25 - 0.5i". A part that is zero
// to the last place shown is left out.
func ForPeople(z result.Enclosure, significant int) string {
	re, im := Parts(z, significant)
	size, negative := strings.CutPrefix(im, "-")
	switch {
	case z.Im.IsZero() && !z.Re.IsZero() && isZero(re):
		return bounds(z.Re)
	case isZero(im) && (z.Im.IsZero() || !isZero(re)):
		return re
	case isZero(re) && (z.Re.IsZero() || !isZero(im)):
		return im + "i"
	case negative:
		return re + " - " + size + "i"
	default:
		return re + " + " + size + "i"
	}
}

func isZero(decimal string) bool {
	mantissa, _, _ := strings.Cut(decimal, "e")
	return strings.Trim(mantissa, "0.") == ""
}

// bounds stands in for a number so loosely enclosed that no digit is certain.
func bounds(x result.Interval) string {
	place := exponent(magnitude(x)) - 1
	outward := func(end *big.Rat, direction int) string {
		num, den := scaled(end, place)
		if end.Sign() != direction {
			num.Quo(num, den)
		} else {
			num.Add(num, den).Sub(num, big.NewInt(1)).Quo(num, den)
		}
		return format(num.Mul(num, big.NewInt(int64(end.Sign()))), place, false)
	}
	return "[" + outward(x.Low, -1) + ", " + outward(x.High, +1) + "]"
}

// magnitude returns the largest absolute value in x.
func magnitude(x result.Interval) *big.Rat {
	low := new(big.Rat).Neg(x.Low)
	if low.Cmp(x.High) > 0 {
		return low
	}
	return x.High
}

// exponent returns the e with 10^e <= x < 10^(e+1), for a positive x.
func exponent(x *big.Rat) int {
	bits := x.Num().BitLen() - x.Denom().BitLen()
	for e := int(math.Floor(float64(bits+1)*math.Log10(2))) + 1; ; e-- {
		if num, den := scaled(x, e); num.Cmp(den) >= 0 {
			return e
		}
	}
}

// scaled returns |x| / 10^place as a fraction that need not be reduced.
func scaled(x *big.Rat, place int) (num, den *big.Int) {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(place, -place))), nil)
	num, den = new(big.Int).Abs(x.Num()), new(big.Int).Set(x.Denom())
	if place < 0 {
		return num.Mul(num, power), den
	}
	return num, den.Mul(den, power)
}

// round returns the integer nearest to x / 10^place, and whether they are equal.
func round(x *big.Rat, place int) (nearest *big.Int, exact bool) {
	num, den := scaled(x, place)
	nearest, rest := num.QuoRem(num, den, new(big.Int))
	exact = rest.Sign() == 0
	if rest.Lsh(rest, 1).Cmp(den) >= 0 {
		nearest.Add(nearest, big.NewInt(1))
	}
	if x.Sign() < 0 {
		nearest.Neg(nearest)
	}
	return nearest, exact
}

// certain rounds x to the first decimal place, from the given one leftwards,
// at which its two ends agree.
func certain(x result.Interval, place int) string {
	if x.IsZero() {
		return "0"
	}
	if !x.IsExact() {
		place = max(place, exponent(new(big.Rat).Sub(x.High, x.Low)))
	}
	for ; ; place++ {
		low, exact := round(x.Low, place)
		if high, _ := round(x.High, place); low.Cmp(high) == 0 {
			return format(low, place, exact && x.IsExact())
		}
	}
}

// format writes m * 10^place.
func format(m *big.Int, place int, trimZeros bool) string {
	text, negative := strings.CutPrefix(m.String(), "-")
	for trimZeros && place != 0 && len(text) > 1 && strings.HasSuffix(text, "0") {
		text, place = text[:len(text)-1], place+1
	}
	switch point := len(text) + place; {
	case place == 0:
	case place < 0 && point > 0:
		text = text[:point] + "." + text[point:]
	case place < 0 && (-point <= mostLeadingZeros || m.Sign() == 0 && -place <= longestZero):
		text = "0." + strings.Repeat("0", -point) + text
	default:
		text = fmt.Sprintf("%se%+d", strings.TrimSuffix(text[:1]+"."+text[1:], "."), point-1)
	}
	if negative {
		return "-" + text
	}
	return text
}

// Decimal rounds x to the given number of significant digits.
func Decimal(x *big.Rat, significant int) string {
	if x.Sign() == 0 {
		return "0"
	}
	return certain(result.Interval{Low: x, High: x}, exponent(new(big.Rat).Abs(x))-significant+1)
}
