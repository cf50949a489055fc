package closed

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system/expr"
)

// A Form is Rational + Scale * sqrt(Radicand). The last two are nil in a rational number.
type Form struct {
	Rational, Scale *big.Rat
	Radicand        *big.Int
}

// rootOf returns a root of x^2 - sum*x + product, which has no rational one.
func rootOf(sum, product *big.Rat) *Form {
	half := new(big.Rat).Quo(sum, big.NewRat(2, 1))
	square := new(big.Rat).Mul(half, half)
	sign := square.Sub(square, product).Sign()
	if sign == 0 {
		return nil
	}
	scale, inside := expr.ExtractRoot(square.Abs(square), 2)
	return &Form{half, scale, inside.Mul(inside, big.NewInt(int64(sign)))}
}

// in returns the one of f and its conjugate that is in a box, or nil if that is too wide to tell.
func (f *Form) in(box result.Enclosure) *Form {
	if f.Radicand == nil {
		return f
	}
	side, centre := box.Re, f.Rational
	if f.Radicand.Sign() < 0 {
		side, centre = box.Im, new(big.Rat)
	}
	switch {
	case side.Low.Cmp(centre) > 0:
		return f
	case side.High.Cmp(centre) < 0:
		return &Form{f.Rational, new(big.Rat).Neg(f.Scale), f.Radicand}
	}
	return nil
}

// String spells f over one denominator, as in (1 - 3*sqrt(5))/2 or 2 + sqrt(3)*i.
func (f *Form) String() string {
	if f.Radicand == nil {
		return f.Rational.RatString()
	}
	below := new(big.Rat).SetInt(f.Rational.Denom())
	below.Mul(below, new(big.Rat).SetInt(new(big.Rat).Mul(f.Scale, below).Denom()))
	var factors []string
	if scale := new(big.Rat).Mul(f.Scale, below); !expr.IsOne(scale.Abs(scale)) {
		factors = append(factors, scale.RatString())
	}
	if size := new(big.Int).Abs(f.Radicand); size.BitLen() > 1 {
		factors = append(factors, fmt.Sprintf("sqrt(%v)", size))
	}
	if f.Radicand.Sign() < 0 {
		factors = append(factors, "i")
	}
	text, sign := strings.Join(factors, "*"), "+"
	if f.Scale.Sign() < 0 {
		sign = "-"
	}
	switch rational := new(big.Rat).Mul(f.Rational, below).RatString(); {
	case rational == "0":
		text = strings.TrimPrefix(sign+text, "+")
	case expr.IsOne(below):
		text = fmt.Sprint(rational, " ", sign, " ", text)
	default:
		text = fmt.Sprint("(", rational, " ", sign, " ", text, ")")
	}
	return strings.TrimSuffix(text+"/"+below.RatString(), "/1")
}

// cosines holds the angles from 0 to pi whose cosines have forms and are not negative.
var cosines = map[string]int64{"1": 0, "sqrt(3)/2": 2, "sqrt(2)/2": 3, "1/2": 4, "0": 6} // in units of pi/12

// Angle spells an angle as a multiple of pi, given the form of its cosine, or returns "".
func Angle(cos *Form, negative bool) string {
	size, obtuse := strings.CutPrefix(cos.String(), "-")
	twelfths, known := cosines[size]
	if obtuse {
		twelfths = 12 - twelfths
	}
	if !known || twelfths == 0 {
		return ""
	}
	r := big.NewRat(twelfths, 12)
	text := strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%v*pi/%v", r.Num(), r.Denom()), "1*"), "/1")
	if negative {
		return "-" + text
	}
	return text
}
