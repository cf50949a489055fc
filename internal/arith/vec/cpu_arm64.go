//go:build !purego

package vec

import "os"

// machineLanes is a pair of the registers of NEON, which every arm64 processor
// has, unless the variable GEORES_SIMD is none.
var machineLanes = func() int {
	if os.Getenv("GEORES_SIMD") == "none" {
		return 0
	}
	return narrowLanes
}()

const hasIFMA = false
