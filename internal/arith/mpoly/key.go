package mpoly

import "encoding/binary"

// Key returns a string that identifies the monomial, for use in maps.
func (m Monomial) Key() string {
	key := make([]byte, 0, len(m))
	for _, e := range m {
		key = binary.AppendUvarint(key, uint64(e))
	}
	return string(key)
}
