package protocol

import (
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

const (
	// maxDepth is well above the nesting of any message.
	maxDepth = 32
	// maxElements bounds the array elements of one message, as an element of
	// one byte can decode into a structure of some hundred.
	maxElements = 1 << 19
)

var errTruncated = errors.New("a length exceeds the bytes that follow")

// guard checks that data is exactly one msgpack value of bounded depth, whose
// lengths are all backed by bytes. The decoder trusts them: five bytes could
// make it allocate 32 GiB, and deep nesting would overflow its stack.
func guard(data []byte, limit uint64) error {
	var (
		pending  [maxDepth + 1]uint64 // values still to come at each level
		depth    int
		elements uint64
	)
	for pending[0] = 1; depth >= 0; {
		if pending[depth] == 0 {
			depth--
			continue
		}
		pending[depth]--
		item, err := readItem(data)
		if err != nil {
			return err
		}
		data = data[item.size:]
		if elements += item.elements; elements > limit {
			return fmt.Errorf("more than %d array elements", limit)
		}
		if children := item.elements + 2*item.pairs; children > 0 {
			if depth++; depth > maxDepth {
				return fmt.Errorf("nested more than %d deep", maxDepth)
			}
			pending[depth] = children
		}
	}
	if len(data) > 0 {
		return errors.New("bytes follow its end")
	}
	return nil
}

// An item is a whole scalar, or the head of an array or of a map.
type item struct{ size, elements, pairs uint64 }

func readItem(data []byte) (item, error) {
	if len(data) == 0 {
		return item{}, errTruncated
	}
	code := data[0]
	width, known := operandWidth(code)
	if !known {
		return item{}, fmt.Errorf("type %#x is not part of the protocol", code)
	}
	if len(data) <= width {
		return item{}, errTruncated
	}
	var length uint64
	for _, b := range data[1 : 1+width] {
		length = length<<8 | uint64(b)
	}
	it := item{size: uint64(1 + width)}
	switch {
	case msgpcode.IsFixedString(code):
		it.size += uint64(code & msgpcode.FixedStrMask)
	case msgpcode.IsFixedArray(code):
		it.elements = uint64(code & msgpcode.FixedArrayMask)
	case msgpcode.IsFixedMap(code):
		it.pairs = uint64(code & msgpcode.FixedMapMask)
	case msgpcode.IsString(code), msgpcode.IsBin(code):
		it.size += length
	case code == msgpcode.Array16, code == msgpcode.Array32:
		it.elements = length
	case code == msgpcode.Map16, code == msgpcode.Map32:
		it.pairs = length
	}
	if it.size > uint64(len(data)) {
		return item{}, errTruncated
	}
	return it, nil
}

// operandWidth returns the size of the number or length that follows code.
func operandWidth(code byte) (width int, known bool) {
	switch code {
	case msgpcode.Uint8, msgpcode.Int8, msgpcode.Str8, msgpcode.Bin8:
		return 1, true
	case msgpcode.Uint16, msgpcode.Int16, msgpcode.Str16, msgpcode.Bin16, msgpcode.Array16, msgpcode.Map16:
		return 2, true
	case msgpcode.Uint32, msgpcode.Int32, msgpcode.Float, msgpcode.Str32, msgpcode.Bin32, msgpcode.Array32, msgpcode.Map32:
		return 4, true
	case msgpcode.Uint64, msgpcode.Int64, msgpcode.Double:
		return 8, true
	}
	const reserved = 0xc1
	return 0, code != reserved && !msgpcode.IsExt(code)
}
