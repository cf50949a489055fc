package mpoly

// Add returns a + b, for normal a and b.
func (r Ring) Add(a, b Poly) Poly { return r.AddScaled(a, b, 1) }

// Sub returns a - b, for normal a and b.
func (r Ring) Sub(a, b Poly) Poly { return r.AddScaled(a, b, r.Field.Neg(1)) }

// Scale returns c*a, for normal a.
func (r Ring) Scale(a Poly, c uint32) Poly { return r.AddScaled(Poly{}, a, c) }

// AddScaled returns a + c*b, for normal a and b.
func (r Ring) AddScaled(a, b Poly, c uint32) Poly {
	sum := r.withRoom(a.Len() + b.Len())
	i := 0
	for j := range b.Len() {
		m, x := b.Monomial(j), r.Field.Mul(c, b.Coefficients[j])
		for ; i < a.Len(); i++ {
			side := r.Order.Compare(a.Monomial(i), m)
			if side < 0 {
				break
			}
			if side == 0 {
				x = r.Field.Add(x, a.Coefficients[i])
			} else {
				sum.Append(a.Coefficients[i], a.Monomial(i))
			}
		}
		if x != 0 {
			sum.Append(x, m)
		}
	}
	sum.Coefficients = append(sum.Coefficients, a.Coefficients[i:]...)
	sum.Exponents = append(sum.Exponents, a.Exponents[i*r.Variables:]...)
	return sum
}

// MulTerm returns c*m*a, for normal a.
func (r Ring) MulTerm(a Poly, c uint32, m Monomial) Poly {
	product := r.Scale(a, c)
	for i := range product.Len() {
		term := product.Monomial(i)
		for v, e := range m {
			term[v] += e
		}
	}
	return product
}

// Mul returns a*b, for normal a and b whose degrees sum to less than 2^32.
func (r Ring) Mul(a, b Poly) Poly {
	if a.Len() > b.Len() {
		a, b = b, a
	}
	return r.sum(0, a.Len(), func(i int) Poly { return r.MulTerm(b, a.Coefficients[i], a.Monomial(i)) })
}

// Substitute returns a with variable v replaced by images[v]. The images are
// normal for r, while a may come from any ring in len(images) variables.
func (r Ring) Substitute(a Poly, images []Poly) Poly {
	type power struct{ variable, exponent uint32 }
	known := map[power]Poly{}
	var raise func(v, e uint32) Poly
	raise = func(v, e uint32) Poly {
		if e == 1 {
			return images[v]
		}
		if _, ok := known[power{v, e}]; !ok {
			known[power{v, e}] = r.Mul(raise(v, e/2), raise(v, e-e/2))
		}
		return known[power{v, e}]
	}
	return r.sum(0, a.Len(), func(i int) Poly {
		term := r.Constant(a.Coefficients[i])
		for v, e := range a.Monomial(i) {
			if e > 0 {
				term = r.Mul(term, raise(uint32(v), e))
			}
		}
		return term
	})
}

// Evaluate returns the value of a at a point.
func (r Ring) Evaluate(a Poly, point []uint32) uint32 {
	value := uint32(0)
	for i, term := range a.Coefficients {
		for v, e := range a.Monomial(i) {
			if e > 0 {
				term = r.Field.Mul(term, r.Field.Pow(point[v], uint64(e)))
			}
		}
		value = r.Field.Add(value, term)
	}
	return value
}

// sum adds summand(i) for i in [low, high) by halves, so that each term is
// merged a logarithmic number of times.
func (r Ring) sum(low, high int, summand func(i int) Poly) Poly {
	switch high - low {
	case 0:
		return Poly{}
	case 1:
		return summand(low)
	}
	middle := (low + high) / 2
	return r.Add(r.sum(low, middle, summand), r.sum(middle, high, summand))
}
