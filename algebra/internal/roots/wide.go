package roots

import (
	"math"
	"math/big"
)

// A wide is a complex number in double precision with an exponent of any size:
// (re + i*im) * 2^(wideStep*steps). The larger part is within wideStep/2 bits
// of 1, unless both are zero. Products are rounded before they are added, so
// that all processors agree.
type wide struct {
	re, im float64
	steps  int
}

const wideStep = 512

var wideOne = wide{re: 1}

// size returns the larger magnitude of the parts. Their bits compare as they do.
func (z wide) size() float64 {
	return math.Float64frombits(max(math.Float64bits(z.re)<<1, math.Float64bits(z.im)<<1) >> 1)
}

func (z wide) normal() wide {
	if size := z.size(); size < 0x1p256 && size >= 0x1p-256 {
		return z
	}
	return z.rescaled()
}

func (z wide) rescaled() wide {
	switch size := z.size(); {
	case size == 0:
		return wide{steps: nothing / wideStep}
	case size > 1:
		return wide{z.re * 0x1p-512, z.im * 0x1p-512, z.steps + 1}.normal()
	}
	return wide{z.re * 0x1p512, z.im * 0x1p512, z.steps - 1}.normal()
}

func (z wide) plus(w wide) wide {
	if z.steps < w.steps {
		z, w = w, z
	}
	switch z.steps - w.steps {
	case 0:
		return wide{z.re + w.re, z.im + w.im, z.steps}.normal()
	case 1:
		return wide{z.re + float64(w.re*0x1p-512), z.im + float64(w.im*0x1p-512), z.steps}.normal()
	}
	return z
}

func (z wide) minus(w wide) wide { return z.plus(wide{-w.re, -w.im, w.steps}) }

func (z wide) times(w wide) wide {
	product := rounded(complex(z.re, z.im), complex(w.re, w.im))
	return wide{real(product), imag(product), z.steps + w.steps}.normal()
}

// rounded returns z*w, with no fused operation.
func rounded(z, w complex128) complex128 {
	return complex(float64(real(z)*real(w))-float64(imag(z)*imag(w)), float64(real(z)*imag(w))+float64(imag(z)*real(w)))
}

func norm(z complex128) float64 { return float64(real(z)*real(z)) + float64(imag(z)*imag(z)) }

// inverse returns 1/z, or zero for zero.
func (z wide) inverse() wide {
	square := norm(complex(z.re, z.im))
	if square == 0 {
		return z
	}
	return wide{z.re / square, -z.im / square, -z.steps}.normal()
}

// above returns an e with 2^(e-2) <= |z| < 2^e.
func (z wide) above() int {
	size := z.size()
	if size == 0 {
		return nothing
	}
	return int(math.Float64bits(size)>>52) - 1021 + wideStep*z.steps
}

// plain returns z/2^exp, or zero if that is so small as to slow the processor.
func (z wide) plain(exp int) complex128 {
	const least = -400
	if z.above()-exp < least {
		return 0
	}
	return complex(math.Ldexp(z.re, z.steps*wideStep-exp), math.Ldexp(z.im, z.steps*wideStep-exp))
}

// wideFrom returns z*2^exp, for a finite z.
func wideFrom(z complex128, exp int) wide {
	steps := exp >> 9 // wideStep is 2^9
	return wide{re: real(z), im: imag(z)}.normal().times(wide{re: math.Ldexp(1, exp-steps*wideStep), steps: steps}.normal())
}

// wideOf returns z to 53 bits.
func wideOf(z point) wide {
	if z.below() == nothing {
		return wide{}.normal()
	}
	top := z.at(z.below() - 61)
	steps := top.exp >> 9 // wideStep is 2^9
	scale := top.exp - steps*wideStep
	return wide{math.Ldexp(float64(top.re.Int64()), scale), math.Ldexp(float64(top.im.Int64()), scale), steps}.normal()
}

// point returns z, with its smaller part cut off at 60 bits below the larger.
// That loses nothing of a result of wideOf but what rounding may have put there.
func (z wide) point() point {
	if z.size() == 0 {
		return realPoint(zero, 0)
	}
	exp := z.above() - 63
	part := func(x float64) *big.Int { return big.NewInt(int64(math.Ldexp(x, z.steps*wideStep-exp))) }
	return point{part(z.re), part(z.im), exp}
}
