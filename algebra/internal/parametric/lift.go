package parametric

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/system"
)

// A lifter follows simple solutions from the centre along lines, one power of t at a
// time. It is Newton's iteration in relaxed form, as package lift has it for powers of p.
//
// Let U = Q', and let e bound the degrees of the equations in the unknowns. The resolution
// solves f just when G = f(W/U) U^e/Q is a polynomial in T. Each series is kept as its
// values at some abscissas T, where a circuit computes G. If digit k of Q and W is left
// zero, digit k of G is r/Q_0, and modulo Q_0 the missing digits are
//
//	Q_k = -L(y)  and  W_k = y + x' Q_k + x Q_k',  where  y = -J^-1 r/U_0^(e-1).
//
// Here L is the form, x is the fraction W_0/U_0, and J is the Jacobian matrix at the
// centre. These maps are the same on all lines, so they are matrices, applied to many
// lines at once. A line to N digits costs about e D N^2/2 for each product in the
// program, and (n D)^2 N for the matrices.
type lifter struct {
	*circuit
	centre []uint32
	degree int
	// inputs are the gates of Q and each W, derivative that of U, and outputs those of each G.
	inputs, parameters, outputs []int
	derivative                  int
	// first holds digit 0 of Q, without its leading 1, and of each W.
	first []uint32
	// top and topSlope hold T^D and its derivative at the abscissas.
	top, topSlope []uint32

	// The rows of powers and slopes have T^j and its derivative at the abscissas.
	powers, slopes matrix.Dense
	// reduction takes the values of r/Q_0 to r modulo Q_0, but for a constant factor.
	reduction matrix.Dense
	// newton takes those to Q_k and y, and drift takes Q_k to the rest of each W_k.
	newton, drift matrix.Dense
}

const (
	// maxEntries bounds the matrices of a lift. Beyond it plain solves are cheaper.
	maxEntries = 1 << 27
	// positions is the length of the vectors in a run, short enough for the second cache.
	positions = 192
)

// newLifter returns nil if the fibre is too large to lift, for the memory or for the field.
func (y *Family) newLifter(ctx context.Context, centre []uint32, fibre resolution.Resolution, rng *rand.Rand) (*lifter, error) {
	f, d, n := fibre.Field, fibre.Degree(), len(fibre.W)
	program, err := y.System.Equations.Reduce(f)
	if err != nil {
		return nil, err
	}
	l := &lifter{circuit: &circuit{f: f, index: map[[2]int]int{}}, centre: centre, degree: d}
	exponent, err := l.record(ctx, y, program)
	if err != nil {
		return nil, err
	}
	count := float64(exponent)*float64(d-1) + 1
	entries := float64(d) * (3*count + float64(len(l.outputs)+1)*float64(n+1)*float64(d))
	if entries > maxEntries || exponent == endless || count+vec.Tile+2*float64(d) > float64(f.P) {
		return nil, nil
	}
	if err := memory.Reserve(ctx, 4*entries); err != nil {
		return nil, err
	}
	for _, a := range append([]upoly.Poly{fibre.Q}, fibre.W...) {
		l.first = append(l.first, a.Padded(d)...)
	}
	a, _ := resolution.NewAlgebra(fibre)
	inverse, err := y.inverseJacobian(ctx, a, program, centre, rng)
	if err != nil {
		return nil, err
	}
	vanishing := l.chooseAbscissas(fibre.Q, vec.WholeTiles(int(count)))
	l.linearize(a, inverse, vanishing, exponent)
	return l, nil
}

// record builds the circuit, and returns the exponent e.
func (l *lifter) record(ctx context.Context, y *Family, program *system.Reduced) (int, error) {
	point := make([]int, len(y.System.Variables))
	l.derivative, l.inputs = l.add(gate{length: endless}), []int{l.add(gate{length: endless})}
	for _, v := range y.Unknowns {
		w := l.add(gate{length: endless, degree: 1})
		l.inputs, point[v] = append(l.inputs, w), l.divide(w, l.derivative)
	}
	for _, v := range y.Parameters {
		point[v] = l.add(gate{length: 2})
		l.parameters = append(l.parameters, point[v])
	}
	equations, err := system.Evaluate(ctx, program, l.circuit, point)
	exponent := 1
	for _, g := range equations {
		exponent = max(exponent, l.gates[g].degree)
	}
	factor := l.divide(l.power(l.derivative, exponent), l.inputs[0])
	for _, g := range equations {
		l.outputs = append(l.outputs, l.times(g, factor))
	}
	return exponent, err
}

// work returns the cost of one line to so many digits.
func (l *lifter) work(digits int) float64 {
	count, r := float64(l.powers.Cols), float64(len(l.outputs))
	matrices := count*float64(l.degree+vec.Tile)*(r+float64(len(l.inputs)+1)) + float64(l.newton.Cols+vec.Tile)*float64(l.newton.Rows+l.degree)
	return count*l.circuit.work(digits) + float64(digits)*matrices
}

// follow shows visit the germ of each line to so many digits.
func (l *lifter) follow(ctx context.Context, directions matrix.Dense, digits int, visit func(line int, g germ) error) error {
	count, size := l.powers.Cols, len(l.first)
	lines := min(max(positions/count, 1), directions.Rows)
	r, err := l.newRun(ctx, lines*count, digits)
	if err != nil {
		return err
	}
	// Row i holds the digits of line i, one after another.
	found := matrix.New(lines, digits*size)
	for i := range lines {
		copy(found.Row(i), l.first)
	}
	l.evaluate(r, 0, found.Columns(0, size))
	l.f.Vec.Add(r.digits[l.inputs[0]][0], r.digits[l.inputs[0]][0], slices.Repeat(l.top, lines))
	l.f.Vec.Add(r.digits[l.derivative][0], r.digits[l.derivative][0], slices.Repeat(l.topSlope, lines))
	for j, g := range l.parameters {
		fill(r.digits[g][0], l.centre[j])
	}
	r.start()
	modulus, residuals := append(make(upoly.Poly, digits), 1), matrix.New(lines, l.newton.Rows)
	for first := 0; first < directions.Rows; first += lines {
		batch := directions.Slice(first, min(first+lines, directions.Rows))
		for i := 0; i < batch.Rows && digits > 1; i++ {
			for j, z := range batch.Row(i) {
				fill(r.digits[l.parameters[j]][1][i*count:][:count], z)
			}
		}
		for k := 1; k < digits && ctx.Err() == nil; k++ {
			l.step(r, k, residuals, found.Columns(k*size, (k+1)*size))
		}
		for i, err := 0, ctx.Err(); i < batch.Rows; i++ {
			if err == nil {
				err = visit(first+i, germ{matrix.View(found.Row(i), digits, size).Transpose(), modulus})
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func fill(row []uint32, c uint32) {
	for i := range row {
		row[i] = c
	}
}

// step finds digit k of Q and each W, with a row for each line.
func (l *lifter) step(r *run, k int, residuals, digit matrix.Dense) {
	d := l.degree
	clear(r.digits[l.derivative][k])
	for _, g := range l.inputs {
		clear(r.digits[g][k])
	}
	r.convolve(k)
	r.propagate(k)
	for j, g := range l.outputs {
		l.multiply(residuals.Columns(j*d, (j+1)*d), matrix.View(r.digits[g][k], digit.Rows, l.powers.Cols), l.reduction)
	}
	l.multiply(digit, residuals, l.newton)
	l.f.Vec.MatMulAdd(vec.Block(digit.Columns(d, digit.Cols)), vec.Block(digit.Columns(0, d)), vec.Block(l.drift))
	l.evaluate(r, k, digit)
	r.propagate(k)
}

// evaluate sets digit k of the inputs from its coefficients.
func (l *lifter) evaluate(r *run, k int, digit matrix.Dense) {
	d := l.degree
	l.multiply(matrix.View(r.digits[l.derivative][k], digit.Rows, l.powers.Cols), digit.Columns(0, d), l.slopes)
	for i, g := range l.inputs {
		l.multiply(matrix.View(r.digits[g][k], digit.Rows, l.powers.Cols), digit.Columns(i*d, (i+1)*d), l.powers)
	}
}

func (l *lifter) multiply(c, a, b matrix.Dense) {
	l.f.Vec.MatMul(vec.Block(c), vec.Block(a), vec.Block(b))
}
