package digits

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/geores/geores/internal/result"
)

func rational(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// interval reads "low high", or one exact number.
func interval(text string) result.Interval {
	ends := strings.Fields(text)
	return result.Interval{Low: rational(ends[0]), High: rational(ends[len(ends)-1])}
}

func TestForPeople(t *testing.T) {
	for _, c := range []struct{ re, im, want string }{
		{"0", "0", "0"},
		{"-3/8", "0", "-0.375"},
		{"1200", "0", "1200"},
		{"1e30", "0", "1e+30"},
		{"1000001/3000000", "0", "0.33333"},
		{"1.4142135 1.4142136", "0", "1.4142"},
		{"0.9999999 1.0000001", "0", "1.0000"},
		{"1.231 1.234", "0", "1.23"},
		{"1.234549 1.234551", "0", "1.235"},
		{"-0.00012345679 -0.00012345678", "0", "-0.00012346"},
		{"1.0715086e301 1.0715087e301", "0", "1.0715e+301"},
		{"9.3326361e-302 9.3326362e-302", "0", "9.3326e-302"},
		{"0", "-2", "-2i"},
		{"1/2", "-0.8660254 -0.8660253", "0.5 - 0.86603i"},
		{"-1e-9 1e-9", "1.4142135 1.4142136", "1.4142i"},
		{"1.4142135 1.4142136", "-1e-9 1e-9", "1.4142"},
		{"1.4 2.6", "0", "[1.4, 2.6]"},
		{"-2.61 -1.49", "0", "[-2.7, -1.4]"},
	} {
		if got := ForPeople(result.Enclosure{Re: interval(c.re), Im: interval(c.im)}, 5); got != c.want {
			t.Errorf("%s and %s give %s, want %s", c.re, c.im, got, c.want)
		}
	}
}

func TestEveryDigitIsCertain(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		scale := "e" + strconv.Itoa(rng.IntN(40)-30)
		low := rng.Int64N(2e12) - 1e12
		high := low + rng.Int64N(1<<rng.IntN(40))
		x := interval(strconv.FormatInt(low, 10) + scale + " " + strconv.FormatInt(high, 10) + scale)
		text, _ := Parts(result.Enclosure{Re: x, Im: interval("0")}, 1+rng.IntN(15))

		mantissa, power, _ := strings.Cut(text, "e")
		_, decimals, _ := strings.Cut(mantissa, ".")
		place, _ := strconv.Atoi(power)
		halfUnit := rational("5e" + strconv.Itoa(place-len(decimals)-1))
		for _, end := range []*big.Rat{x.Low, x.High} {
			if miss := new(big.Rat).Sub(end, rational(text)); miss.Abs(miss).Cmp(halfUnit) > 0 {
				t.Fatalf("%v does not round to %s", end, text)
			}
		}
	}
}
