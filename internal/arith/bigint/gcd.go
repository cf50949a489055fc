package bigint

import "math/big"

const (
	// halfGCDBits is the size from which the half-gcd beats math/big's Lehmer method.
	halfGCDBits = 150000
	// Up to lehmerBits, the half-gcd removes a word's worth of bits at a time.
	lehmerBits = 600
	// wordStepBits is what Euclid's algorithm on the leading 63 bits can remove.
	wordStepBits = 29
	// gcdGuardBits are kept beyond twice the bits to remove, against truncation.
	gcdGuardBits = 5
)

// GCD sets z to the non-negative greatest common divisor of x and y and returns z.
func GCD(z, x, y *big.Int) *big.Int {
	if min(x.BitLen(), y.BitLen()) < halfGCDBits {
		return z.GCD(nil, nil, x, y)
	}
	v := pair{new(big.Int).Abs(x), new(big.Int).Abs(y)}
	if v[0].Cmp(v[1]) < 0 {
		v.swap()
	}
	for v[1].BitLen() >= halfGCDBits {
		halfGCD([]pair{v}, min(v[0].BitLen()/2, v[1].BitLen()-1))
	}
	return z.GCD(nil, nil, v[0], v[1])
}

// A pair is a column of two integers.
type pair [2]*big.Int

func newPair(a, b int64) pair { return pair{big.NewInt(a), big.NewInt(b)} }

func (v pair) swap() { *v[0], *v[1] = *v[1], *v[0] }

// halfGCD applies unimodular row operations to the columns, until the first of
// them, a >= b >= 0, has b below 2^target. Any such operations keep the gcd, so
// it does no harm that the last few found from leading bits are not Euclid's.
func halfGCD(columns []pair, target int) {
	a, b := columns[0][0], columns[0][1]
	stride := (a.BitLen() - target + 1) / 2
	if stride <= lehmerBits/4 {
		stride = wordStepBits
	}
	for b.BitLen() > target {
		n := a.BitLen()
		remove := min(n-target, stride)
		shift := max(n-2*remove-gcdGuardBits, 0)
		if n-b.BitLen() < remove {
			top := pair{new(big.Int).Rsh(a, uint(shift)), new(big.Int).Rsh(b, uint(shift))}
			transform(columns, leadingSteps(top, n-remove-shift))
		}
		if b.BitLen() > max(target, n-remove+gcdGuardBits) || a.BitLen() >= n && b.BitLen() > target {
			euclidStep(columns)
		}
	}
}

// leadingSteps returns the columns of a matrix that takes the second entry of top below 2^target.
func leadingSteps(top pair, target int) [2]pair {
	if !top[0].IsInt64() {
		columns := []pair{top, newPair(1, 0), newPair(0, 1)}
		halfGCD(columns, target)
		return [2]pair(columns[1:])
	}
	a, b := top[0].Int64(), top[1].Int64()
	var s0, s1, t0, t1 int64 = 1, 0, 0, 1
	for b>>target > 0 {
		q := a / b
		a, b, s0, s1, t0, t1 = b, a-q*b, s1, s0-q*s1, t1, t0-q*t1
	}
	return [2]pair{newPair(s0, s1), newPair(t0, t1)}
}

// transform multiplies the columns by m, and restores a >= b >= 0 in the first.
func transform(columns []pair, m [2]pair) {
	var s, t big.Int
	for _, v := range columns {
		Mul(&s, m[0][1], v[0])
		Mul(&t, m[1][0], v[1])
		v[0].Add(Mul(v[0], m[0][0], v[0]), &t)
		v[1].Add(Mul(v[1], m[1][1], v[1]), &s)
	}
	for row, x := range columns[0] {
		if x.Sign() < 0 {
			for _, v := range columns {
				v[row].Neg(v[row])
			}
		}
	}
	if columns[0][0].Cmp(columns[0][1]) < 0 {
		for _, v := range columns {
			v.swap()
		}
	}
}

func euclidStep(columns []pair) {
	var q, t big.Int
	NewDivisor(columns[0][1]).QuoRem(&q, &t, columns[0][0])
	for _, v := range columns {
		v[0].Sub(v[0], Mul(&t, &q, v[1]))
		v.swap()
	}
}
