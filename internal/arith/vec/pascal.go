package vec

// The kernel of this file adds long integers with their carries put off. Each is
// a word of zero, then limbs, lowest first, that belong 2^CarryBits apart and
// may hold more than that many bits. Sums are modulo the power past the top limb.
const (
	// PascalSteps additions double a limb that many times, which its word has room for.
	PascalSteps = 12
	CarryBits   = 63 - PascalSteps
	// CarryTile divides the number of limbs.
	CarryTile = Tile / 2
)

// Pascal takes a polynomial g whose coefficients, lowest first, are such integers
// of that many limbs. For each of the PascalSteps integers c in constants, whose
// limbs are below 2^CarryBits, it replaces g by g*(1 + t) + c. The highest
// coefficients of the result, for which g has no room, are lost.
func Pascal(g, constants []uint64, limbs int) { integers.pascal(g, constants, limbs) }

func (m *Modulus) pascal(g, constants []uint64, limbs int) {
	size := 1 + limbs
	if limbs%CarryTile != 0 || limbs <= 0 || len(g)%size != 0 || len(g) == 0 || len(constants) != PascalSteps*size {
		panic("vec: bad arguments for Pascal's triangle")
	}
	// A limb takes the carry of the one below it, which is changed later.
	if m.lanes() > 0 {
		for width, first := m.lanes()/2, size; first > 1; {
			first -= width
			pascalWide(&m.words, &g[first], &constants[first], size, len(g)/size)
		}
		return
	}
	for limb := limbs; limb > 0; limb-- {
		var before [PascalSteps]uint64 // what each step found in the previous coefficient
		for r := range before {
			before[r] = constants[r*size+limb]
		}
		for at := limb; at < len(g); at += size {
			x := g[at]&(1<<CarryBits-1) + g[at-1]>>CarryBits
			for r, previous := range &before {
				before[r], x = x, x+previous
			}
			g[at] = x
		}
	}
}
