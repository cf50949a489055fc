package vec

// Add sets dst = a + b.
func (m *Modulus) Add(dst, a, b []uint32) {
	a, b = a[:len(dst)], b[:len(dst)]
	n := m.whole(len(dst))
	if n > 0 {
		addWide(&m.words, &dst[0], &a[0], &b[0], n)
	}
	for i := n; i < len(dst); i++ {
		sum := a[i] + b[i]
		dst[i] = min(sum, sum-m.P)
	}
}

// Sub sets dst = a - b.
func (m *Modulus) Sub(dst, a, b []uint32) {
	a, b = a[:len(dst)], b[:len(dst)]
	n := m.whole(len(dst))
	if n > 0 {
		subWide(&m.words, &dst[0], &a[0], &b[0], n)
	}
	for i := n; i < len(dst); i++ {
		difference := a[i] - b[i]
		dst[i] = min(difference, difference+m.P)
	}
}

// Mul sets dst[i] = a[i] * b[i]. The factors may be any 32-bit numbers.
func (m *Modulus) Mul(dst, a, b []uint32) {
	a, b = a[:len(dst)], b[:len(dst)]
	n := m.whole(len(dst))
	if n > 0 {
		mulWide(&m.words, &dst[0], &a[0], &b[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = m.product(a[i], b[i])
	}
}

// Scale sets dst = c * a. The entries of a may be any 32-bit numbers, so
// c = 1 reduces them.
func (m *Modulus) Scale(dst, a []uint32, c uint32) {
	a = a[:len(dst)]
	n := m.whole(len(dst))
	if n > 0 {
		scaleWide(&m.words, &dst[0], &a[0], c, m.companion(c), n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = m.product(a[i], c)
	}
}

// AddScaled sets dst = dst + c * a. The entries of a may be any 32-bit numbers.
func (m *Modulus) AddScaled(dst, a []uint32, c uint32) {
	a = a[:len(dst)]
	n := m.whole(len(dst))
	if n > 0 {
		addScaledWide(&m.words, &dst[0], &a[0], c, m.companion(c), n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = m.Reduce(uint64(dst[i]) + uint64(a[i])*uint64(c))
	}
}

// Dot returns the sum of a[i] * b[i] over the length of a, which may be loose.
func (m *Modulus) Dot(a, b []uint32) uint32 {
	b = b[:len(a)]
	var sum wideSum
	n := m.whole(len(a))
	if n > 0 {
		var partial [Tile]uint32
		dotWide(&m.words, &partial[0], &a[0], &b[0], n)
		for _, x := range partial[:m.lanes()] {
			sum.low += uint64(x)
		}
	}
	for ; n+4 <= len(a); n += 4 {
		x, y := (*[4]uint32)(a[n:]), (*[4]uint32)(b[n:])
		four := uint64(x[0])*uint64(y[0]) + uint64(x[1])*uint64(y[1]) + uint64(x[2])*uint64(y[2]) + uint64(x[3])*uint64(y[3])
		sum.low = addWithCarry(sum.low, four, m.carry)
	}
	for i := n; i < len(a); i++ {
		sum = sum.add(a[i], b[i])
	}
	return m.reduceSum(sum)
}

// Combine sets dst to the sum of coefs[j] * rows[j]. The rows may be loose.
func (m *Modulus) Combine(dst, coefs []uint32, rows [][]uint32) {
	coefs = coefs[:len(rows)]
	requireLength(rows, len(dst))
	n := m.whole(len(dst))
	if n > 0 {
		combineWide(&m.words, &dst[0], coefs, rows, n)
	}
	if n < len(dst) {
		m.combineGeneric(dst, coefs, rows, n)
	}
}

func (m *Modulus) combineGeneric(dst, coefs []uint32, rows [][]uint32, from int) {
	var room [2 * Tile]uint64
	for ; from < len(dst); from += len(room) {
		sums := room[:min(len(room), len(dst)-from)]
		clear(sums)
		m.addRows(sums, coefs, func(k int) []uint32 { return rows[k][from:] })
		m.reduceAll(dst[from:][:len(sums)], sums)
	}
}

// SumOfProducts sets dst[i] to the sum over j of as[j][i] * bs[j][i]. The as
// may be loose.
func (m *Modulus) SumOfProducts(dst []uint32, as, bs [][]uint32) {
	bs = bs[:len(as)]
	requireLength(as, len(dst))
	requireLength(bs, len(dst))
	n := m.whole(len(dst))
	if n > 0 {
		sumOfProductsWide(&m.words, &dst[0], as, bs, n)
	}
	for i := n; i < len(dst); i++ {
		var sum wideSum
		for j, a := range as {
			sum = sum.add(a[i], bs[j][i])
		}
		dst[i] = m.reduceSum(sum)
	}
}

func requireLength(rows [][]uint32, n int) {
	for _, row := range rows {
		if len(row) < n {
			panic("vec: a row is too short")
		}
	}
}
