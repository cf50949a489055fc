package modular

import (
	"fmt"
	"math/big"
	"testing"
)

func TestResiduesFallIntoTheirGroups(t *testing.T) {
	groups := Section{Groups: []int{2, 1}}.Fractions([]uint32{4, 0, 6})
	groups[0].Numerators = append(groups[0].Numerators, big.NewInt(9)) // which must not reach the next
	if got := fmt.Sprint(groups); got != "[{[4 0 9] 1} {[6] 1}]" {
		t.Error(got)
	}
}

func TestShapesDifferByLayoutOrByGroups(t *testing.T) {
	shapes := []Shape{{}, {Layout: []byte{1}}, {Sections: []Section{{[]int{2, 1}}}}, {Sections: []Section{{[]int{1, 2}}}}}
	for i, a := range shapes {
		for j, b := range shapes {
			if a.Equal(b) != (i == j) {
				t.Errorf("%v and %v", a, b)
			}
		}
	}
}
