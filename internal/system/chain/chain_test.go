package chain

import (
	"math/bits"
	"testing"

	"github.com/geores/geores/internal/system/expr"
)

func TestAPowerTakesFewProducts(t *testing.T) {
	for _, exponent := range []int{3, 15, 1000, 1 << 20} {
		m := expr.NewMonomial(expr.Power{Exponent: exponent})
		c := New([]expr.Monomial{m})
		var degree func(expr.Monomial) int
		known := map[expr.Monomial]int{"": 0, expr.NewMonomial(expr.Power{Exponent: 1}): 1}
		degree = func(m expr.Monomial) int {
			if _, ok := known[m]; !ok {
				left, right := c.Factors(m)
				known[m] = degree(left) + degree(right)
			}
			return known[m]
		}
		if got := degree(m); got != exponent || len(known)-2 > 2*bits.Len(uint(exponent)) {
			t.Errorf("x^%d is formed as x^%d, by %d products", exponent, got, len(known)-2)
		}
	}
}
