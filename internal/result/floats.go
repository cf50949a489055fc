package result

import (
	"math"
	"math/big"
)

// Float64 returns the number nearest to the middle of x, or 0 if x holds that.
// Beyond the range of a float64 it is infinite.
func (x Interval) Float64() float64 {
	if x.Low.Sign() != x.High.Sign() {
		return 0
	}
	middle := new(big.Rat).Add(x.Low, x.High)
	nearest, _ := middle.Mul(middle, big.NewRat(1, 2)).Float64()
	return nearest
}

// Complex128 is Float64 for both parts.
func (z Enclosure) Complex128() complex128 { return complex(z.Re.Float64(), z.Im.Float64()) }

// RealRoots returns the real ones among Roots, each with a value for each of Unknowns.
func (a *Answer) RealRoots() (points [][]float64) {
	for _, root := range a.Roots {
		if root.Real {
			points = append(points, valuesAt(a, root, func(z complex128) float64 { return real(z) }))
		}
	}
	return points
}

// ComplexRoots is RealRoots for all of Roots.
func (a *Answer) ComplexRoots() (points [][]complex128) {
	for _, root := range a.Roots {
		points = append(points, valuesAt(a, root, func(z complex128) complex128 { return z }))
	}
	return points
}

func valuesAt[T any](a *Answer, root Root, convert func(complex128) T) (values []T) {
	for _, u := range a.Unknowns() {
		z := root.Box[u.Variable].Complex128()
		if u.Angle {
			z = complex(math.Atan2(root.Box[u.Variable+1].Re.Float64(), real(z)), 0)
		}
		values = append(values, convert(z))
	}
	return values
}
