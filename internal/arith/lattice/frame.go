// Package lattice reduces integer lattices by the method of Lenstra, Lenstra and
// Lovász. The vectors are exact integers held in float64, and only their geometry
// is rounded, so rounding can spoil how well a basis is reduced, never the lattice.
package lattice

import "math"

// ExactLimit bounds the integers that are kept in float64.
const ExactLimit = 1 << 52

// A Frame is the Gram-Schmidt form of a basis, with integer rows that follow the
// basis through each step of its reduction.
type Frame struct {
	Rank, Width int
	// Lower is Rank by Rank. Row i holds the coordinates of vector i along the
	// orthonormal axes that the vectors span one after another.
	Lower []float64
	// Rows is Rank by Width: the vectors themselves, or a change of basis.
	Rows []float64
}

// Orthogonalize takes the last row of axes, whose others are orthonormal, makes it
// the next axis, and sets coordinates, one for each row, to those that it had. A
// height below least is rounding error, and counts as least.
func Orthogonalize(coordinates, axes []float64, least float64) {
	i := len(coordinates) - 1
	width := len(axes) / len(coordinates)
	v := axes[i*width:]
	for k := range i {
		axis := axes[k*width:][:width]
		coordinates[k] = dot(v, axis)
		AddScaled(v, axis, -coordinates[k])
	}
	coordinates[i] = max(math.Sqrt(dot(v, v)), least)
	for j := range v {
		v[j] /= coordinates[i]
	}
}

// Reduce runs LLL on the vectors from low to high, projected away from the earlier
// ones. A swap must shorten a squared height by the factor lovasz; the limit on
// their number ends a cycle that rounding may cause.
func (f Frame) Reduce(low, high int, lovasz float64, maxSwaps int) {
	m, l := f.Rank, f.Lower
	for k, swaps := low+1, 0; k < high && swaps < maxSwaps; {
		f.shorten(low, k, k-1)
		above, x, y := l[(k-1)*m+k-1], l[k*m+k-1], l[k*m+k]
		if x*x+y*y >= lovasz*above*above {
			for j := k - 2; j >= low; j-- {
				if 2*math.Abs(l[k*m+j]) > math.Abs(l[j*m+j]) {
					f.shorten(low, k, j)
				}
			}
			k++
			continue
		}
		swapRows(f.Rows[(k-1)*f.Width:][:f.Width], f.Rows[k*f.Width:])
		swapRows(l[(k-1)*m:][low:k+1], l[k*m+low:])
		// A reflection of two axes makes the matrix triangular again.
		inverse := 1 / math.Sqrt(x*x+y*y)
		cos, sin := x*inverse, y*inverse
		for i := k - 1; i < high; i++ {
			pair := l[i*m+k-1:][:2]
			pair[0], pair[1] = cos*pair[0]+sin*pair[1], sin*pair[0]-cos*pair[1]
		}
		l[(k-1)*m+k] = 0
		k, swaps = max(k-1, low+1), swaps+1
	}
}

// shorten subtracts from vector k the nearest multiple of vector j, unless its
// row would no longer be exact.
func (f *Frame) shorten(low, k, j int) {
	m := f.Rank
	q := math.RoundToEven(f.Lower[k*m+j] / f.Lower[j*m+j])
	if q == 0 {
		return
	}
	target, source := f.Rows[k*f.Width:][:f.Width], f.Rows[j*f.Width:][:f.Width]
	for i, s := range source {
		if !(math.Abs(target[i]-q*s) < ExactLimit) {
			AddScaled(target, source[:i], q)
			return
		}
		target[i] -= q * s
	}
	AddScaled(f.Lower[k*m+low:], f.Lower[j*m:][low:j+1], -q)
}

// AddScaled adds c a to the start of dst.
func AddScaled(dst, a []float64, c float64) {
	dst = dst[:len(a)]
	for i, x := range a {
		dst[i] += c * x
	}
}

// dot keeps two sums, so that an addition need not wait for the one before it.
func dot(a, b []float64) float64 {
	var even, odd float64
	b = b[:len(a)]
	for i := 1; i < len(a); i += 2 {
		even, odd = even+a[i-1]*b[i-1], odd+a[i]*b[i]
	}
	if last := len(a) - 1; last&1 == 0 {
		even += a[last] * b[last]
	}
	return even + odd
}

func swapRows(a, b []float64) {
	b = b[:len(a)]
	for i := range a {
		a[i], b[i] = b[i], a[i]
	}
}
