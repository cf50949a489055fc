//go:build (!amd64 && !arm64) || purego

package vec

// machineLanes is 0 where there are no wide kernels.
const machineLanes = 0

const hasIFMA = false
