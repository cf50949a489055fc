package crt

import (
	"context"
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
)

// moduli is the product tree of the moduli of some images.
type moduli struct {
	images      []modular.Image
	product     *big.Int
	left, right *moduli // nil for a single image
}

func newModuli(images []modular.Image) *moduli {
	if len(images) == 1 {
		return &moduli{images: images, product: power(images[0].Prime, images[0].Exponent)}
	}
	middle := 1
	for rest := digitCount(images)/2 - images[0].Exponent; middle < len(images)-1 && 2*rest > images[middle].Exponent; middle++ {
		rest -= images[middle].Exponent
	}
	left, right := newModuli(images[:middle]), newModuli(images[middle:])
	return &moduli{images, bigint.Mul(new(big.Int), left.product, right.product), left, right}
}

// node returns what gives the coefficients times scale/cofactor, modulo the
// product, as a sum that exceeds it by a word or so. It gives up when ctx ends.
func (m *moduli) node(ctx context.Context, scale, cofactor *big.Int, leafDigits int) node {
	if ctx.Err() != nil {
		return nil
	}
	modulus := bigint.NewDivisor(m.product)
	scale, cofactor = modulus.Mod(new(big.Int), scale), modulus.Mod(new(big.Int), cofactor)
	switch {
	case digitCount(m.images) <= leafDigits:
		return m.leaf(scale, cofactor)
	case m.left == nil:
		return scaled{radixTree(m.images[0], leafDigits), bigint.NewFactor(m.divide(scale, cofactor)), modulus}
	}
	return fork{
		m.left.node(ctx, scale, bigint.Mul(new(big.Int), cofactor, m.right.product), leafDigits),
		m.right.node(ctx, scale, bigint.Mul(new(big.Int), cofactor, m.left.product), leafDigits),
		bigint.NewFactor(m.right.product), bigint.NewFactor(m.left.product),
	}
}

// leaf tabulates, for digit j at the prime p, the constant that is p^j *
// scale/cofactor modulo that image's modulus and zero modulo the others.
func (m *moduli) leaf(scale, cofactor *big.Int) leaf {
	digits, mass := digitRows(m.images)
	var prime, q, t, constant big.Int
	singles, left := m.singles(nil), 0
	table := bigint.NewTable(len(digits), mass, func() *big.Int {
		if left > 0 {
			left--
			q.QuoRem(t.Mul(&constant, &prime), m.product, &constant)
			return &constant
		}
		single := singles[0]
		singles, left = singles[1:], single.images[0].Exponent-1
		prime.SetUint64(uint64(single.images[0].Prime))
		q.QuoRem(m.product, single.product, &t)
		return constant.Mul(&q, single.divide(single.reduce(scale), t.Mul(single.reduce(cofactor), single.reduce(&q))))
	})
	return leaf{table, digits}
}

// singles appends the subtrees of one image.
func (m *moduli) singles(list []*moduli) []*moduli {
	if m.left == nil {
		return append(list, m)
	}
	return m.right.singles(m.left.singles(list))
}

// reduce returns x modulo the modulus of a single image.
func (m *moduli) reduce(x *big.Int) *big.Int {
	if image := m.images[0]; image.Exponent == 1 {
		return big.NewInt(int64(residue(x, image.Prime)))
	}
	return bigint.NewDivisor(m.product).Mod(new(big.Int), x)
}

// divide returns a/b modulo the modulus of a single image.
func (m *moduli) divide(a, b *big.Int) *big.Int {
	z := inverse(b, m.images[0].Prime, m.images[0].Exponent)
	return m.reduce(bigint.Mul(z, z, a))
}

// inverse returns 1/x modulo p^k, by Newton's iteration.
func inverse(x *big.Int, p uint32, k int) *big.Int {
	if k == 1 {
		return big.NewInt(int64(field.New(p).Inv(residue(x, p))))
	}
	modulus := bigint.NewDivisor(power(p, k))
	e := modulus.Mod(new(big.Int), x)
	z := inverse(e, p, (k+1)/2)
	modulus.Mod(e, e.Sub(big.NewInt(2), bigint.Mul(e, e, z)))
	return modulus.Mod(z, bigint.Mul(z, z, e))
}

func power(p uint32, k int) *big.Int {
	if k == 1 {
		return big.NewInt(int64(p))
	}
	z := power(p, k/2)
	if bigint.Mul(z, z, z); k%2 == 1 {
		z.Mul(z, big.NewInt(int64(p)))
	}
	return z
}

// digitRows returns all digits of the images, and a bound on their sum for one coefficient.
func digitRows(images []modular.Image) (digits [][]uint32, mass uint64) {
	for _, image := range images {
		for j := range image.Exponent {
			digits, mass = append(digits, image.Digit(j)), mass+uint64(image.Prime-1)
		}
	}
	return digits, mass
}

// radixTree returns what gives the integers that a long image's digits spell.
// Its leaves share one table of powers of the prime.
func radixTree(image modular.Image, leafDigits int) node {
	digits, _ := digitRows([]modular.Image{image})
	size := image.Exponent
	for size > leafDigits {
		size = (size + 1) / 2
	}
	prime, radix, constant := big.NewInt(int64(image.Prime)), big.NewInt(1), new(big.Int)
	table := bigint.NewTable(size, uint64(size)*uint64(image.Prime-1), func() *big.Int {
		radix.Mul(constant.Set(radix), prime)
		return constant
	})
	var level []node
	for first := 0; first < len(digits); first += size {
		level = append(level, leaf{table, digits[first:min(first+size, len(digits))]})
	}
	for unit := bigint.NewFactor(big.NewInt(1)); len(level) > 1; radix = bigint.Mul(new(big.Int), radix, radix) {
		factor, joined := bigint.NewFactor(radix), level[:0]
		for ; len(level) > 1; level = level[2:] {
			joined = append(joined, fork{level[0], level[1], unit, factor})
		}
		level = append(joined, level...)
	}
	return level[0]
}
