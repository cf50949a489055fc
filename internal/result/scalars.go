package result

import (
	"encoding/json"
	"math/big"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/arith/bigint"
)

func scalar[T any](c *coder, expected string) T {
	value, ok := c.next().(T)
	if !ok {
		c.fail("expected %s", expected)
	}
	return value
}

func text[T ~string](c *coder, s *T) {
	if c.reading() {
		*s = T(scalar[string](c, "a string"))
	} else {
		c.out.Text(string(quote(string(*s))))
	}
}

func quote(s string) []byte {
	quoted, _ := json.Marshal(s) // which cannot fail on a string
	return quoted
}

func boolean(c *coder, b *bool) {
	if c.reading() {
		*b = scalar[bool](c, "true or false")
	} else {
		c.out.Text(strconv.FormatBool(*b))
	}
}

// atLeast codes an integer from least to 2^31 - 1.
func atLeast[T int | uint32](least int) format[T] {
	return func(c *coder, x *T) {
		if !c.reading() {
			c.out.Text(strconv.Itoa(int(*x)))
			return
		}
		n, err := strconv.ParseInt(string(scalar[json.Number](c, "a number")), 10, 32)
		if *x = T(n); err != nil || int(n) < least {
			c.fail("expected a whole number from %d to 2^31 - 1", least)
		}
	}
}

func natural[T int | uint32](c *coder, x *T) { atLeast[T](0)(c, x) }

// number also takes -1, the dimension of the empty set.
func number(c *coder, x *int) { atLeast[int](-1)(c, x) }

// integer codes a number of any size, as a string.
func integer(c *coder, a **big.Int) {
	if c.reading() {
		*a = parseInteger(c, scalar[string](c, "a string"))
		return
	}
	c.out.Text(`"`)
	c.out.Integer(*a)
	c.out.Text(`"`)
}

func integers(c *coder, as *[]*big.Int) { list(integer)(c, as) }

// parseInteger accepts one spelling of each integer.
func parseInteger(c *coder, text string) *big.Int {
	size := strings.TrimPrefix(text, "-")
	plain := size != "" && strings.TrimLeft(size, "0123456789") == "" && (size[0] != '0' || text == "0")
	if plain {
		if a, ok := bigint.ParseDecimal(text); ok {
			return a
		}
	}
	c.fail("%.40q is not an integer in decimal", text)
	return new(big.Int)
}

// rational codes a fraction, as a string such as "-8/3".
func rational(c *coder, r **big.Rat) {
	if c.reading() {
		*r = new(big.Rat).SetFrac(parseFraction(c, scalar[string](c, "a string")))
		return
	}
	c.out.Text(`"`)
	c.out.Integer((*r).Num())
	if !(*r).IsInt() {
		c.out.Text("/")
		c.out.Integer((*r).Denom())
	}
	c.out.Text(`"`)
}

func parseFraction(c *coder, text string) (numerator, denominator *big.Int) {
	above, below, divided := strings.Cut(text, "/")
	if numerator, denominator = parseInteger(c, above), one; divided {
		denominator = parseInteger(c, below)
	}
	if denominator.Sign() <= 0 {
		c.fail("the denominator is not positive")
		denominator = one
	}
	return numerator, denominator
}

var one = big.NewInt(1)
