package sampling

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

// polys returns the supports with the given coefficients.
func (w *state) polys(residues []uint32) []mpoly.Poly {
	polys := slices.Clone(w.supports)
	for j, a := range polys {
		polys[j].Coefficients, residues = residues[:a.Len()], residues[a.Len():]
	}
	return polys
}

// confirm tries the result at random points, modulo a fresh prime each if it is over Q.
func (w *state) confirm(ctx context.Context) error {
	b, primes := batch{prime: w.Characteristic, draw: -w.starts}, crt.NewCheckPrimes(w.Seed+uint64(w.starts))
	for passed, tried := 0, 0; tried < 4*passed+maxStarts; tried++ {
		if b.draw -= maxStarts + 1; w.overQ() {
			b.prime = primes.At(tried)
		}
		residues, err := w.found.Residues(b.prime)
		if err == nil {
			err = w.tryAt(stage.Quiet(ctx), b, w.polys(residues))
		}
		if err == nil {
			if passed++; passed >= interpolate.Checks(b.prime, 2*w.Bounds.Total) {
				return nil
			}
		} else if !errors.Is(err, modular.ErrUnlucky) {
			return err
		}
	}
	return modular.ErrRefuted
}

func (s *Source) tryAt(ctx context.Context, b batch, polys []mpoly.Poly) error {
	f, rng := field.New(b.prime), s.stream(b, forOpen)
	point := matrix.Random(f, 1, len(s.Variables), s.stream(b, forDesign))
	values := interpolate.Values(f, polys, point.Data)
	if s.Confirm != nil {
		return s.Confirm(ctx, f, point.Data, values, rng)
	}
	boxes, err := s.Open(ctx, f, s.centre(f, b), rng)
	if err != nil {
		return err
	}
	want, err := boxes.Values(ctx, point)
	if err == nil && !slices.Equal(values, want.Data) {
		return modular.ErrRefuted
	}
	return err
}
