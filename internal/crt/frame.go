package crt

import (
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/lattice"
)

const (
	// reachBits is the largest difference in height across which two vectors are
	// reduced together. A vector gains nothing from one that is far shorter, and
	// the multipliers would be too long for a word.
	reachBits = 16
	// lovasz is the factor by which a swap must shorten a squared height.
	lovasz = 0.75
)

// scaledRows is a square matrix whose row i is that of entries times 2^scale[i].
type scaledRows struct {
	entries []float64
	scale   []int
}

func newScaledRows(m int) scaledRows { return scaledRows{make([]float64, m*m), make([]int, m)} }

// mix finds the sum of weights[k] * 2^exponents[k] * (row k) as dst * 2^scale.
// The weights are integers, and the rows and dst have lengths near 1.
func mix(dst, weights, rows []float64, exponents []int) (scale int) {
	const fractionBits, bias = 52, 1023 // of float64, whose exponent is read and written directly
	m := len(dst)
	for k, c := range weights {
		if c != 0 {
			scale = max(scale, exponents[k]+int(math.Float64bits(math.Abs(c))>>fractionBits)-bias)
		}
	}
	clear(dst)
	for k, c := range weights {
		if e := exponents[k] - scale + bias; c != 0 && e > 0 {
			lattice.AddScaled(dst, rows[k*m:][:m], c*math.Float64frombits(uint64(e)<<fractionBits))
		}
	}
	return scale
}

// A frame is the Gram-Schmidt form of a basis, in floating point.
type frame struct {
	rank int
	// Row i of lower holds the coordinates of vector i, over 2^scale[i], along the
	// orthonormal axes that the vectors span one after another.
	lower, axes []float64
	scale       []int
	heights     []float64 // log2 of each vector's distance from the span of the earlier ones
}

func newFrame(m int) frame {
	return frame{m, make([]float64, m*m), make([]float64, m*m), make([]int, m), make([]float64, m)}
}

// measure finds the frame of the rows of weights*basis.
func (f *frame) measure(weights []float64, basis scaledRows) {
	const least = 0x1p-60 // a height below this is rounding error
	m := f.rank
	clear(f.lower)
	for i := range m {
		f.scale[i] = mix(f.axes[i*m:][:m], weights[i*m:][:m], basis.entries, basis.scale)
		lattice.Orthogonalize(f.lower[i*m:][:i+1], f.axes[:(i+1)*m], least)
		f.heights[i] = math.Log2(f.lower[i*m+i]) + float64(f.scale[i])
	}
}

// cut sets step to the matrix that takes the basis to a reduced basis of the
// sublattice on which a linear form vanishes, given the form's values on the
// basis. The frame must be measured again afterwards.
func (f *frame) cut(step []float64, values []uint32, fp *field.Field) {
	m := f.rank
	setIdentity(step, m)
	pivot := slices.IndexFunc(values, func(v uint32) bool { return v != 0 })
	if pivot < 0 {
		return
	}
	low, high := pivot, pivot+1
	for low > 0 && f.heights[low-1] > f.heights[pivot]-reachBits {
		low--
	}
	for high < m && f.heights[high] < f.heights[pivot]+reachBits {
		high++
	}
	for i := low; i < high; i++ {
		unit := math.Ldexp(1, f.scale[i]-f.scale[pivot])
		for j := low; j <= i; j++ {
			f.lower[i*m+j] *= unit
		}
	}
	inverse, row := fp.Inv(values[pivot]), f.lower[pivot*m:][low:pivot+1]
	for i := pivot + 1; i < m; i++ {
		step[i*m+pivot] = -float64(fp.Mul(values[i], inverse))
		lattice.AddScaled(f.lower[i*m+low:], row, step[i*m+pivot])
	}
	step[pivot*m+pivot] = float64(fp.P)
	for j := range row {
		row[j] *= float64(fp.P)
	}
	// Each swap lowers the potential by 0.2 bits, and a cut adds under 64m to it.
	lattice.Frame{Rank: m, Width: m, Lower: f.lower, Rows: step}.Reduce(low, high, lovasz, 320*m*m)
}

// multiplyExactly sets dst to a*b and reports whether nothing was rounded.
func multiplyExactly(dst, a, b []float64, m int) bool {
	clear(dst)
	for k := range m {
		row, largest := b[k*m:][:m], 0.0
		for _, x := range row {
			largest = max(largest, math.Abs(x))
		}
		for i := range m {
			if math.Abs(a[i*m+k])*largest*float64(m) >= lattice.ExactLimit {
				return false
			}
			lattice.AddScaled(dst[i*m:], row, a[i*m+k])
		}
	}
	return true
}

func setIdentity(a []float64, m int) {
	clear(a)
	for i := range m {
		a[i*m+i] = 1
	}
}
