package upoly

import "context"

// Invert replaces a square matrix with its inverse, by Gauss-Jordan's method, and
// multiplies any further columns by that. It reports false, and leaves the rows
// spoilt, unless the leading minors are units.
func (r *Quotient) Invert(ctx context.Context, rows [][]Poly) (bool, error) {
	for k, pivotRow := range rows {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		pivot, ok := r.Inverse(pivotRow[k])
		if !ok {
			return false, nil
		}
		pivotRow[k] = Poly{1}
		for j := range pivotRow {
			pivotRow[j] = r.Mul(pivotRow[j], pivot)
		}
		spectra := r.full.transformAll(pivotRow...)
		for i, row := range rows {
			if i == k {
				continue
			}
			factor := r.Transform(row[k])
			row[k] = nil
			for j := range row {
				row[j] = Sub(r.f, row[j], r.MulSpectra(factor, spectra[j]))
			}
		}
	}
	return true, nil
}
