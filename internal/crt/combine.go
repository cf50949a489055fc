package crt

import (
	"context"
	"math/big"

	"github.com/geores/geores/internal/algebra/modular"
)

type combiner struct {
	modulus *big.Int
	images  []modular.Image
	units   []*big.Int
}

type workspace struct{ x, t, p big.Int }

func newCombiner(ctx context.Context, images []modular.Image, scale *big.Int) (*combiner, error) {
	c := &combiner{modulus: big.NewInt(1), images: images}
	for _, m := range images {
		c.units = append(c.units, new(big.Int).Exp(big.NewInt(int64(m.Prime)), big.NewInt(int64(m.Exponent)), nil))
		c.modulus.Mul(c.modulus, c.units[len(c.units)-1])
	}
	for _, u := range c.units {
		rest := new(big.Int).Quo(c.modulus, u)
		u.Mod(u.Mul(u.Mul(new(big.Int).ModInverse(rest, u), rest), scale), c.modulus)
	}
	return c, ctx.Err()
}

func (c *combiner) combine(dst []big.Int, first int, w *workspace) {
	for i := range dst {
		for k, m := range c.images {
			w.x.SetInt64(0)
			for j := m.Exponent - 1; j >= 0; j-- {
				w.x.Add(w.t.Mul(&w.x, w.p.SetInt64(int64(m.Prime))), big.NewInt(int64(m.Digit(j)[first+i])))
			}
			dst[i].Add(&dst[i], w.t.Mul(&w.x, c.units[k]))
		}
		if dst[i].Mod(&dst[i], c.modulus); w.t.Lsh(&dst[i], 1).Cmp(c.modulus) > 0 {
			dst[i].Sub(&dst[i], c.modulus)
		}
	}
}
