package lattice

import "math"

// A Basis spans a lattice that gains coordinates and loses its long vectors.
type Basis struct {
	rank, width int
	rows        []float64
}

// NewBasis returns the basis of Z^n, multiplied by the integer scale.
func NewBasis(n int, scale float64) *Basis {
	b := &Basis{n, n, make([]float64, n*n)}
	for i := range n {
		b.Row(i)[i] = scale
	}
	return b
}

// Rank returns the number of vectors.
func (b *Basis) Rank() int { return b.rank }

// Row returns vector i. The caller may change it, to integers below ExactLimit.
func (b *Basis) Row(i int) []float64 { return b.rows[i*b.width:][:b.width] }

// Extend adds a last coordinate, and its unit vector as the first of the basis.
func (b *Basis) Extend() {
	wider := Basis{b.rank + 1, b.width + 1, make([]float64, (b.rank+1)*(b.width+1))}
	wider.Row(0)[b.width] = 1
	for i := range b.rank {
		copy(wider.Row(i+1), b.Row(i))
	}
	*b = wider
}

// Reduce reduces the basis, and drops vectors from its end. It is proved that
// those left span every vector of the lattice whose length is at most radius.
func (b *Basis) Reduce(radius float64) {
	const lovasz = 0.9
	f := b.frame()
	// A swap takes 0.07 bits from the sum of (rank - i) log2 height_i, which is below 27 rank^2.
	f.Reduce(0, b.rank, lovasz, 400*b.rank*b.rank)
	n := b.rank
	if n == 0 || math.Abs(f.Lower[n*n-1]) <= radius {
		return
	}
	// The reflections have left their rounding in the frame.
	f = b.frame()
	floor := b.leastStretch(f)
	for b.rank > 0 && floor*f.Lower[(b.rank-1)*(n+1)] > radius {
		b.rank--
	}
	b.rows = b.rows[:b.rank*b.width]
}

func (b *Basis) frame() Frame {
	f := Frame{Rank: b.rank, Width: b.width, Lower: make([]float64, b.rank*b.rank), Rows: b.rows}
	axes := make([]float64, len(b.rows))
	copy(axes, b.rows)
	for i := range b.rank {
		Orthogonalize(f.Lower[i*b.rank:][:i+1], axes[:(i+1)*b.width], 0x1p-30)
	}
	return f
}

// leastStretch returns a number s such that a lattice vector whose last nonzero
// coordinate is the k-th is at least s times as long as f's height k.
//
// Let X be lower triangular, with the reciprocals of the heights on its diagonal,
// and W = X B. The vector z B is (z/X) W, and entry k of z/X is z_k height_k. So
// the least singular value of W will do. X is taken near the inverse of f.Lower,
// which makes W nearly orthonormal, and Gershgorin's discs bound that value. A sum
// of n products is off by at most n eps times the sum of their sizes.
func (b *Basis) leastStretch(f Frame) float64 {
	const eps = 0x1p-52
	n, width := b.rank, b.width
	x, w, lengths := make([]float64, n*n), make([]float64, n*width), make([]float64, n)
	discs := make([]float64, n) // the rows of |W W^T - I|, summed
	rounding := 0.0             // bounds the norm of the error in w
	for i := range n {
		xi, wi, height := x[i*n:][:i+1], w[i*width:][:width], f.Lower[i*n+i]
		xi[i], lengths[i] = 1/height, math.Sqrt(dot(b.Row(i), b.Row(i)))
		for j := range i {
			AddScaled(xi, x[j*n:][:j+1], -f.Lower[i*n+j]/height)
		}
		for j, c := range xi {
			AddScaled(wi, b.Row(j), c)
			rounding += float64(n) * eps * math.Abs(c) * lengths[j]
		}
		discs[i] += math.Abs(dot(wi, wi) - 1)
		for j := range i {
			overlap := math.Abs(dot(wi, w[j*width:]))
			discs[i], discs[j] = discs[i]+overlap, discs[j]+overlap
		}
	}
	widest := 0.0
	for _, disc := range discs {
		widest = max(widest, disc)
	}
	// The slack covers the rounding of the discs and of these few operations. A
	// disc that reaches zero gives NaN, which is above no radius.
	slack := 4 * eps * float64(n) * float64(width+4)
	return math.Sqrt(1-widest-slack) - 2*rounding
}
