package vec

import "sync"

// WholeTiles rounds a length up so that the wide kernels leave no tail.
func WholeTiles(n int) int { return (n + Tile - 1) &^ (Tile - 1) }

// A Block is a view of a matrix stored by rows: entry (i, j) is
// Data[i*Stride+j].
type Block struct {
	Data               []uint32
	Rows, Cols, Stride int
}

// Row returns row i.
func (b Block) Row(i int) []uint32 { return b.Data[i*b.Stride:][:b.Cols] }

// Sub returns the view of rows by cols entries that starts at entry (i, j).
func (b Block) Sub(i, j, rows, cols int) Block {
	if rows == 0 {
		return Block{Cols: cols}
	}
	return Block{b.Data[i*b.Stride+j:], rows, cols, b.Stride}
}

// The right factor is copied into panels one register wide. A panel stays in
// the first cache while a band of the left factor, in the second, runs past.
const (
	panelDepth = 384
	packedCols = 256
	bandRows   = 96
	// fewRows of the left factor do not repay the copy.
	fewRows = 16
	// A right factor of one tile is a panel already. Its rows come from the second
	// cache fast enough, so 256 kB of them are taken at a time, and the left factor,
	// which is read only once, arrives in long runs.
	streamDepth = 4096
	kernelRows  = 4 // rows of the product that matMulWide holds in registers
)

var packedPool = sync.Pool{New: func() any { return new([]uint32) }}

// MatMul sets c = a * b. The entries of a may be loose; c overlaps neither factor.
func (m *Modulus) MatMul(c, a, b Block) {
	for i := range c.Rows {
		clear(c.Row(i))
	}
	m.MatMulAdd(c, a, b)
}

// MatMulAdd sets c = c + a * b, on the terms of MatMul.
func (m *Modulus) MatMulAdd(c, a, b Block) {
	if a.Cols != b.Rows || c.Rows != a.Rows || c.Cols != b.Cols {
		panic("vec: the matrices do not fit")
	}
	if c.Rows == 0 || c.Cols == 0 || a.Cols == 0 {
		return
	}
	if m.lanes() == 0 {
		m.matMulAddGeneric(c, a, b)
		return
	}
	_, _, _ = a.Row(a.Rows-1), b.Row(b.Rows-1), c.Row(c.Rows-1) // the kernels do not check bounds
	if whole := m.whole(c.Cols); whole > 0 && (a.Rows <= fewRows || b.Stride <= Tile) {
		m.multiplyInPlace(c.Sub(0, 0, c.Rows, whole), a, b)
		c, b = c.Sub(0, whole, c.Rows, c.Cols-whole), b.Sub(0, whole, b.Rows, b.Cols-whole)
	}
	if c.Cols > 0 {
		m.multiplyPacked(c, a, b)
	}
}

// multiplyInPlace reads b where it lies. The columns of c fill whole registers.
func (m *Modulus) multiplyInPlace(c, a, b Block) {
	step := panelDepth
	if b.Stride <= Tile {
		step = streamDepth
	}
	for k := 0; k < a.Cols; k += step {
		for i := 0; i < a.Rows; i += fewRows {
			band := a.Sub(i, k, min(fewRows, a.Rows-i), min(step, a.Cols-k))
			for j := 0; j < c.Cols; j += m.lanes() {
				m.multiplyPanel(c.Data[i*c.Stride+j:], c.Stride, band, &b.Data[k*b.Stride+j], b.Stride)
			}
		}
	}
}

func (m *Modulus) multiplyPacked(c, a, b Block) {
	packed := packedPool.Get().(*[]uint32)
	defer packedPool.Put(packed)
	for j := 0; j < b.Cols; j += packedCols {
		cols := min(packedCols, b.Cols-j)
		for k := 0; k < a.Cols; k += panelDepth {
			depth := min(panelDepth, a.Cols-k)
			m.pack(packed, b.Sub(k, j, depth, cols))
			for i := 0; i < a.Rows; i += bandRows {
				rows := min(bandRows, a.Rows-i)
				m.multiplyBand(c.Sub(i, j, rows, cols), a.Sub(i, k, rows, depth), *packed)
			}
		}
	}
}

// pack copies b into consecutive panels, the last one padded with zeros.
func (m *Modulus) pack(packed *[]uint32, b Block) {
	lanes := m.lanes()
	whole := m.whole(b.Cols)
	if size := b.Rows * (whole + lanes); len(*packed) < size {
		*packed = make([]uint32, size)
	}
	for k := range b.Rows {
		row, panels := b.Row(k), (*packed)[k*lanes:]
		if whole > 0 {
			spreadWide(&m.words, &panels[0], &row[0], b.Rows*lanes, whole)
		}
		if whole < b.Cols {
			last := panels[whole*b.Rows:][:lanes]
			clear(last[copy(last, row[whole:]):])
		}
	}
}

func (m *Modulus) multiplyBand(c, a Block, packed []uint32) {
	whole := m.whole(c.Cols)
	for j := 0; j < whole; j += m.lanes() {
		m.multiplyPanel(c.Data[j:], c.Stride, a, &packed[j*a.Cols], m.lanes())
	}
	if whole == c.Cols {
		return
	}
	var edge [bandRows * Tile]uint32
	for i := range c.Rows {
		copy(edge[i*Tile:], c.Row(i)[whole:])
	}
	m.multiplyPanel(edge[:], Tile, a, &packed[whole*a.Cols], m.lanes())
	for i := range c.Rows {
		copy(c.Row(i)[whole:], edge[i*Tile:])
	}
}

func (m *Modulus) multiplyPanel(c []uint32, stride int, a Block, panel *uint32, panelStride int) {
	i := 0
	for ; i+kernelRows <= a.Rows; i += kernelRows {
		matMulWide(&m.words, &c[i*stride], stride, &a.Data[i*a.Stride], a.Stride, panel, panelStride, a.Cols)
	}
	for ; i < a.Rows; i++ {
		rowMulWide(&m.words, &c[i*stride], stride, &a.Data[i*a.Stride], a.Stride, panel, panelStride, a.Cols)
	}
}

func (m *Modulus) matMulAddGeneric(c, a, b Block) {
	var room [plainColumns]uint64
	for j := 0; j < c.Cols; j += plainColumns {
		sums := room[:min(plainColumns, c.Cols-j)]
		for i := range c.Rows {
			out := c.Row(i)[j:][:len(sums)]
			for l, x := range out {
				sums[l] = uint64(x)
			}
			m.addRows(sums, a.Row(i), func(k int) []uint32 { return b.Data[k*b.Stride+j:] })
			m.reduceAll(out, sums)
		}
	}
}
