package wire

import (
	"encoding/binary"
	"slices"
)

// AppendBytes appends words as bytes, little-endian.
func AppendBytes(data []byte, words []uint32) []byte {
	data = slices.Grow(data, 4*len(words))
	tail := data[len(data) : len(data)+4*len(words)]
	for i, word := range words {
		binary.LittleEndian.PutUint32(tail[4*i:], word)
	}
	return data[:len(data)+len(tail)]
}

// AppendWords undoes AppendBytes.
func AppendWords(words []uint32, data []byte) []uint32 {
	words = slices.Grow(words, len(data)/4)
	tail := words[len(words) : len(words)+len(data)/4]
	for i := range tail {
		tail[i] = binary.LittleEndian.Uint32(data[4*i:])
	}
	return words[:len(words)+len(tail)]
}
