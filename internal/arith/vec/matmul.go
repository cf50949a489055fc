package vec

import "sync"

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
	kernelRows = 4 // rows of the product that matMulWide holds in registers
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
	_, _ = a.Row(a.Rows-1), c.Row(c.Rows-1) // the kernels do not check bounds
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
		m.multiplyPanel(c.Data[j:], c.Stride, a, &packed[j*a.Cols])
	}
	if whole == c.Cols {
		return
	}
	var edge [bandRows * Tile]uint32
	for i := range c.Rows {
		copy(edge[i*Tile:], c.Row(i)[whole:])
	}
	m.multiplyPanel(edge[:], Tile, a, &packed[whole*a.Cols])
	for i := range c.Rows {
		copy(c.Row(i)[whole:], edge[i*Tile:])
	}
}

func (m *Modulus) multiplyPanel(c []uint32, stride int, a Block, panel *uint32) {
	i := 0
	for ; i+kernelRows <= a.Rows; i += kernelRows {
		matMulWide(&m.words, &c[i*stride], stride, &a.Data[i*a.Stride], a.Stride, panel, a.Cols)
	}
	for ; i < a.Rows; i++ {
		rowMulWide(&m.words, &c[i*stride], stride, &a.Data[i*a.Stride], a.Stride, panel, a.Cols)
	}
}

func (m *Modulus) matMulAddGeneric(c, a, b Block) {
	for j := 0; j < c.Cols; j += Tile {
		cols := min(Tile, c.Cols-j)
		for i := range c.Rows {
			var sums [Tile]wideSum
			for k, x := range a.Row(i) {
				for l, y := range b.Data[k*b.Stride+j:][:cols] {
					sums[l] = sums[l].add(x, y)
				}
			}
			out := c.Row(i)[j:][:cols]
			for l := range out {
				out[l] = m.reduceSum(sums[l].add(out[l], 1))
			}
		}
	}
}
