//go:build !purego

package vec

import (
	"os"

	"golang.org/x/sys/cpu"
)

// machineLanes is the widest register that the processor has and the variable
// GEORES_SIMD (none, avx2 or avx512) allows, in residues.
var machineLanes = func() int {
	limit := os.Getenv("GEORES_SIMD")
	switch {
	case limit == "none" || !cpu.X86.HasAVX2:
		return 0
	case limit == "avx2" || !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ || !cpu.X86.HasAVX512VL:
		return 8
	}
	return 16
}()

// hasIFMA tells whether WideProduct has the 52-bit products of AVX-512.
var hasIFMA = machineLanes == 16 && cpu.X86.HasAVX512IFMA
