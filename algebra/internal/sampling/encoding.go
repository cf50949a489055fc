package sampling

import (
	"math/big"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// A state is stored as its batches, which everyone reads, and then the rest as a blob.
func codeProgress(batches *[]batch, rest *[]byte) func(*codec.Codec) {
	return func(c *codec.Codec) {
		codec.List(c, batches, func(c *codec.Codec, b *batch) {
			codec.Number(c, &b.prime)
			codec.Number(c, &b.draw)
			codec.Flag(c, &b.lines)
			codeDesign(c, &b.design)
		})
		codec.Blob(c, rest)
	}
}

func parseProgress(data []byte) (batches []batch, rest []byte, err error) {
	err = codec.Decode(data, codeProgress(&batches, &rest))
	return batches, rest, err
}

func (w *state) encode() []byte {
	rest := codec.Encode(w.code)
	return codec.Encode(codeProgress(&w.batches, &rest))
}

// resume returns the stored state, or the first if there is none.
func (s *Source) resume(data []byte) (w *state, err error) {
	w = &state{Source: s}
	if data == nil {
		return w, w.start(nil)
	}
	var rest []byte
	if w.batches, rest, err = parseProgress(data); err == nil {
		err = codec.Decode(rest, w.code)
	}
	images := w.images
	w.images = nil
	for i := 0; i < len(images) && err == nil; i++ {
		err = w.add(images[i])
	}
	return w, err
}

func (w *state) code(c *codec.Codec) {
	for _, count := range []*int{&w.starts, &w.draws, &w.failures, &w.rounds} {
		codec.Number(c, count)
	}
	codec.Flag(c, &w.lifted)
	codec.Optional(c, &w.search, codeSearch)
	codec.List(c, &w.supports, codePoly)
	codec.List(c, &w.images, func(c *codec.Codec, image *modular.Image) {
		codec.Number(c, &image.Prime)
		codec.Number(c, &image.Exponent)
		codeWords(c, &image.Digits)
	})
	codec.Integers(c, &w.found.Numerators)
	if len(w.found.Numerators) > 0 {
		codec.Integer(c, &w.found.Denominator)
	}
}

func codeWords(c *codec.Codec, words *[]uint32) { codec.List(c, words, codec.Number) }

func codePoly(c *codec.Codec, a *mpoly.Poly) {
	codeWords(c, &a.Coefficients)
	codeWords(c, &a.Exponents)
}

func codeDesign(c *codec.Codec, d *interpolate.Design) {
	codec.List(c, (*[]interpolate.Run)(d), func(c *codec.Codec, r *interpolate.Run) {
		codeWords(c, &r.Start)
		codeWords(c, &r.Ratio)
		codec.Number(c, &r.Count)
	})
}

func codeSearch(c *codec.Codec, s *interpolate.Search) {
	codeDesign(c, &s.Design)
	codec.List(c, &s.Polys, codePoly)
	codec.Number(c, &s.Free)
	codec.Float(c, &s.Forecast)
	codec.Number(c, &s.Total)
	codeWords(c, &s.Anchor)
	codec.Number(c, &s.Generator)
	codec.List(c, &s.Exponents, codeWords)
	codeDesign(c, &s.Runs)
	codec.List(c, &s.Second, codeWords)
}

// finish reads the result from the last state.
func (s *Source) finish(data []byte) ([]result.Polynomial, error) {
	w := &state{Source: s}
	err := codec.Decode(data, w.code)
	if err == nil && len(w.supports) != s.Count {
		err = job.ErrForeign
	}
	if err == nil && w.lifted && len(w.found.Numerators) > 0 {
		var residues []uint32
		residues, err = w.found.Residues(s.Characteristic)
		w.found = rangeOf(residues)
	}
	if err != nil {
		return nil, err
	}
	polys, rest := make([]result.Polynomial, s.Count), w.found.Numerators
	for j, support := range w.supports {
		p := result.Polynomial{Variables: s.Variables, Denominator: big.NewInt(1)}
		for i, c := range rest[:support.Len()] {
			if c.Sign() != 0 {
				p.Numerators, p.Exponents, p.Denominator = append(p.Numerators, c), append(p.Exponents, support.Monomial(i)...), w.found.Denominator
			}
		}
		polys[j], rest = p, rest[support.Len():]
	}
	return polys, nil
}
