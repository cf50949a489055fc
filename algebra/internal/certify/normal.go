package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/boxes"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

// checkNormalForm checks all that can be told of an answer without algebra.
// Whatever passes is safe to compute with.
func (p setting) checkNormalForm(r *result.Answer) error {
	switch {
	case !slices.Equal(r.Variables, p.Variables):
		return fmt.Errorf("the variables are not those of the system, %.200s", fmt.Sprint(p.Variables))
	case r.Characteristic != p.Characteristic:
		return fmt.Errorf("the characteristic is %d, but that of the system is %d", r.Characteristic, p.Characteristic)
	}
	dimension := -1
	for i, c := range r.Components {
		err := cmp.Or(p.checkLengths(c), p.checkPlace(c, r.Components[:i]))
		if err == nil && !c.Bare() {
			err = p.checkCoefficients(c)
		}
		if err != nil {
			return inComponent(i, err)
		}
		dimension = c.Dimension
	}
	if r.Dimension != dimension {
		return fmt.Errorf("the dimension is given as %d, but the components make it %d", r.Dimension, dimension)
	}
	return p.checkRootList(r)
}

func (p setting) checkLengths(c result.Component) error {
	n, least := len(p.Variables), p.Locus.LeastDimension()
	switch {
	case c.Dimension < least || c.Dimension > n:
		return fmt.Errorf("with so many equations and variables, the dimension is from %d to %d", least, n)
	case c.Multiplicity < 0 || (c.Multiplicity > 0) != (c.Dimension == 0):
		return errors.New("isolated points have a multiplicity, and nothing else has")
	case c.Bare() && (p.Characteristic == 0 || c.BareDegree < 0 || len(c.Q) > 0):
		return errors.New("only over a prime field can a degree stand in for the points")
	case c.Bare():
		return nil
	case len(c.Form) != n || len(c.W) != n || len(c.Denominators) != n:
		return errors.New("form, w and denominators need one entry for each variable")
	case len(c.Slice) != c.Dimension || slices.ContainsFunc(c.Slice, func(row []*big.Int) bool { return len(row) != n+1 }):
		return fmt.Errorf("the slice needs %d row(s) of %d entries", c.Dimension, n+1)
	case len(c.Q) < 2 || len(zpoly.Trim(c.Q)) < len(c.Q):
		return errors.New("q is constant, or ends in a zero")
	}
	for i, w := range c.W {
		if len(w) >= len(c.Q) || len(zpoly.Trim(w)) < len(w) {
			return fmt.Errorf("w[%d] has no lower degree than q, or ends in a zero", i)
		}
	}
	return nil
}

// checkPlace checks a component against those before it.
func (p setting) checkPlace(c result.Component, before []result.Component) error {
	if len(before) == 0 {
		return nil
	}
	last := before[len(before)-1]
	switch order := cmp.Or(cmp.Compare(last.Dimension, c.Dimension), cmp.Compare(last.Multiplicity, c.Multiplicity)); {
	case order == 0 && (p.Characteristic == 0 || c.Dimension > 0):
		return errors.New("it has the dimension and multiplicity of the component before it")
	case order > 0:
		return errors.New("the components are not sorted by dimension, then multiplicity")
	case p.Characteristic == 0 && c.Dimension == 0 && !zpoly.Equal(c.Form, last.Form):
		return errors.New("the isolated points do not share one form")
	}
	return nil
}

func (p setting) checkCoefficients(c result.Component) error {
	lead := c.Q[len(c.Q)-1]
	if p.Characteristic != 0 {
		prime := big.NewInt(int64(p.Characteristic))
		outside := func(x *big.Int) bool { return x.Sign() < 0 || x.Cmp(prime) >= 0 }
		switch {
		case slices.ContainsFunc(slices.Concat(c.Form, c.Q, slices.Concat(c.W...), slices.Concat(c.Slice...)), outside):
			return fmt.Errorf("a coefficient is not from 0 to %d", p.Characteristic-1)
		case !zpoly.IsOne(lead) || slices.ContainsFunc(c.Denominators, func(d *big.Int) bool { return !zpoly.IsOne(d) }):
			return errors.New("q is not monic, or a denominator is not 1")
		}
		return nil
	}
	if lead.Sign() < 0 || !zpoly.IsOne(zpoly.Content(lead, c.Q)) {
		return errors.New("q is not primitive with a positive leading coefficient")
	}
	for i, d := range c.Denominators {
		if d.Sign() <= 0 || !zpoly.IsOne(zpoly.Content(d, c.W[i])) {
			return fmt.Errorf("w[%d] is not in lowest terms over a positive denominator", i)
		}
	}
	return nil
}

func (p setting) checkRootList(r *result.Answer) error {
	switch {
	case p.Characteristic != 0 && len(r.Roots) > 0:
		return errors.New("there are no boxes over a prime field")
	case r.Listed != result.NoRoots && (r.Precision < 1 || r.Precision > boxes.MaxPrecision):
		return fmt.Errorf("the precision is not from 1 to %d", boxes.MaxPrecision)
	}
	ordered := func(side result.Interval) bool {
		return side.Low != nil && side.High != nil && side.Low.Cmp(side.High) <= 0
	}
	for i, root := range r.Roots {
		if len(root.Box) != len(p.Variables) {
			return fmt.Errorf("roots[%d]: the box needs one entry for each variable", i)
		}
		for j, x := range root.Box {
			if !ordered(x.Re) || !root.Real && !ordered(x.Im) {
				return fmt.Errorf("roots[%d]: box[%d] is not made of intervals, low end first", i, j)
			}
		}
	}
	return nil
}
