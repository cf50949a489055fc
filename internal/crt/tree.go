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
// product, as a sum that exceeds it by some words. It gives up when ctx ends.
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
		return scaled{radixTree(m.images[0], leafDigits), bigint.NewFactor(divide(scale, cofactor, m.images[0], m.product)), modulus}
	}
	return fork{
		m.left.node(ctx, scale, bigint.Mul(new(big.Int), cofactor, m.right.product), leafDigits),
		m.right.node(ctx, scale, bigint.Mul(new(big.Int), cofactor, m.left.product), leafDigits),
		bigint.NewFactor(m.right.product), bigint.NewFactor(m.left.product),
	}
}

// leaf tabulates the runs of digits. The constant of each is zero modulo the other
// images, and modulo its own takes its number to the coefficient times scale/cofactor.
func (m *moduli) leaf(scale, cofactor *big.Int) leaf {
	var runs []bigint.Run
	for images := m.images; len(images) > 0; {
		if image := images[0]; image.Exponent > 1 {
			modulus := power(image.Prime, image.Exponent)
			others := new(big.Int).Quo(m.product, modulus)
			first := divide(scale, bigint.Mul(new(big.Int), cofactor, others), image, modulus)
			runs, images = appendPowers(runs, image.Prime, image.Exponent, bigint.Mul(first, first, others), m.product), images[1:]
			continue
		}
		var primes []uint32
		for ; len(images) > 0 && images[0].Exponent == 1 && len(primes) < bigint.RunDigits; images = images[1:] {
			primes = append(primes, images[0].Prime)
		}
		run, modulus := bigint.CofactorRun(primes)
		others, unit := new(big.Int).Quo(m.product, modulus), new(big.Int)
		for _, p := range primes {
			// The digit has the place modulus/p, and so has its share of the unit.
			f, place := field.New(p), new(big.Int).Quo(modulus, big.NewInt(int64(p)))
			divisor := f.Mul(f.Mul(f.FromBig(cofactor), f.FromBig(others)), f.Pow(f.FromBig(place), 2))
			unit.Add(unit, place.Mul(place, big.NewInt(int64(f.Mul(f.FromBig(scale), f.Inv(divisor))))))
		}
		run.Constant = others.Mul(others, unit.Mod(unit, modulus))
		runs = append(runs, run)
	}
	return leaf{bigint.NewTable(runs), digitRows(m.images)}
}

// appendPowers appends the runs of so many digits in the base p, the first with the
// given constant. The constants are reduced by the modulus, unless that is nil.
func appendPowers(runs []bigint.Run, p uint32, digits int, constant, modulus *big.Int) []bigint.Run {
	run, step := bigint.PositionalRun(p, bigint.RunDigits)
	for ; digits > 0; digits -= bigint.RunDigits {
		if digits < bigint.RunDigits {
			run, _ = bigint.PositionalRun(p, digits)
		}
		run.Constant = constant
		runs = append(runs, run)
		if constant = new(big.Int).Mul(constant, step); modulus != nil {
			constant.Rem(constant, modulus)
		}
	}
	return runs
}

// divide returns a/b modulo the modulus of an image.
func divide(a, b *big.Int, image modular.Image, modulus *big.Int) *big.Int {
	z, divisor := inverse(b, image.Prime, image.Exponent), bigint.NewDivisor(modulus)
	return divisor.Mod(z, bigint.Mul(z, z, divisor.Mod(new(big.Int), a)))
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

// digitRows returns all digits of the images.
func digitRows(images []modular.Image) (digits [][]uint32) {
	for _, image := range images {
		for j := range image.Exponent {
			digits = append(digits, image.Digit(j))
		}
	}
	return digits
}

// radixTree returns what gives the integers that a long image's digits spell.
// Its leaves share one table of powers of the prime.
func radixTree(image modular.Image, leafDigits int) node {
	digits, size := digitRows([]modular.Image{image}), image.Exponent
	for size > leafDigits {
		size = (size + 1) / 2
	}
	table, radix := bigint.NewTable(appendPowers(nil, image.Prime, size, big.NewInt(1), nil)), power(image.Prime, size)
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
