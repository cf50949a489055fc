package solver

import "github.com/geores/geores/internal/algebra/modular"

// MarshalBinary encodes the result in linear time, for ParseResult.
func (r *Result) MarshalBinary() ([]byte, error) {
	return encode(func(c *codec) {
		// Growing by steps would hold a huge result several times over.
		c.data = append(make([]byte, 0, r.bulk()), c.data...)
		r.code(c)
	}), nil
}

// ParseResult decodes what Result.MarshalBinary wrote.
func ParseResult(data []byte) (*Result, error) {
	r := new(Result)
	if err := decode(data, r.code); err != nil {
		return nil, err
	}
	return r, nil
}

// bulk is a little more than the encoded size of the components.
func (r *Result) bulk() int {
	const slack, overhead = 1 << 10, 6
	size := slack
	for _, component := range r.Components {
		for _, a := range component.Q {
			size += a.BitLen()/8 + overhead
		}
		for i, w := range component.W {
			size += component.Denominators[i].BitLen()/8 + slack
			for _, a := range w {
				size += a.BitLen()/8 + overhead
			}
		}
	}
	return size
}

func (r *Result) code(c *codec) {
	word(c, &r.Kind)
	list(c, &r.Variables, word)
	number(c, &r.Characteristic)
	number(c, &r.Dimension)
	list(c, &r.Components, codeComponent)
	list(c, &r.Roots, codeRoot)
	word(c, &r.Listed)
	number(c, &r.Precision)
	word(c, &r.Evidence.Genuine)
	word(c, &r.Evidence.Complete)
	optional(c, &r.RUR, func(c *codec, rur *RUR) {
		integers(c, &rur.Form)
		codeFractions(c, &rur.Chi)
		codeFractions(c, &rur.One)
		list(c, &rur.Coordinates, codeFractions)
	})
	optional(c, &r.Matrices, func(c *codec, m *Matrices) {
		codePolynomials(c, &m.Basis)
		list(c, &m.Entries, codeFractions)
	})
	codePolynomials(c, &r.Basis)
	list(c, &r.Sets, codePolynomials)
	flag(c, &r.Holds)
}

func codeComponent(c *codec, m *Component) {
	number(c, &m.Dimension)
	number(c, &m.Multiplicity)
	list(c, &m.Slice, integers)
	integers(c, &m.Form)
	integers(c, &m.Q)
	list(c, &m.W, integers)
	integers(c, &m.Denominators)
	list(c, &m.Local, func(c *codec, piece *LocalPiece) {
		integers(c, &piece.Q)
		list(c, &piece.Hilbert, number)
		codePolynomials(c, &piece.Basis)
		list(c, &piece.Matrices, func(c *codec, rows *[][]Polynomial) { list(c, rows, codePolynomials) })
		codePolynomials(c, &piece.Ideal)
	})
	if len(m.W) != len(m.Denominators) {
		c.fail()
	}
}

func codeRoot(c *codec, root *Root) {
	number(c, &root.Component)
	flag(c, &root.Real)
	list(c, &root.Box, func(c *codec, x *Coordinate) {
		for end := range 2 {
			optional(c, &x.Re[end], rational)
			optional(c, &x.Im[end], rational)
		}
	})
}

func codeFractions(c *codec, f *modular.Fractions) {
	integers(c, &f.Numerators)
	if integer(c, &f.Denominator); f.Denominator.Sign() <= 0 {
		c.fail()
	}
}

func codePolynomials(c *codec, fs *[]Polynomial) {
	list(c, fs, func(c *codec, f *Polynomial) {
		list(c, &f.Variables, word)
		list(c, &f.Exponents, number)
		integers(c, &f.Numerators)
		integer(c, &f.Denominator)
		if f.Denominator.Sign() <= 0 || len(f.Exponents) != len(f.Variables)*len(f.Numerators) {
			c.fail()
		}
	})
}
