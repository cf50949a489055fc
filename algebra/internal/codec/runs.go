package codec

import (
	"encoding/binary"
	"slices"
)

// Runs codes distinct numbers below limit by their runs of consecutive ones: a
// List of pairs of a Number and the one after the run. The supports of a large
// basis have millions, so it does without their calls.
func Runs(c *Codec, numbers *[]int32, limit int) {
	if c.reading {
		*numbers = c.readRuns(limit)
		return
	}
	list, count := *numbers, min(len(*numbers), 1)
	for i := 1; i < len(list); i++ {
		count += int(min(uint32(list[i]-list[i-1]-1), 1))
	}
	c.length(count)
	data := c.data
	if most := 2 * count * binary.MaxVarintLen32; cap(data)-len(data) < most {
		data = slices.Grow(data, len(data)+most)
	}
	for i := 0; i < len(list); {
		first, next := list[i], list[i]
		for ; i < len(list) && list[i] == next; i++ {
			next++
		}
		data = binary.AppendVarint(binary.AppendVarint(data, int64(first)), int64(next))
	}
	c.data = data
}

func (c *Codec) readRuns(limit int) []int32 {
	count, list := c.length(0), c.scratch[:0]
	data := c.data
	for range count {
		first, firstSize := binary.Varint(data)
		next, nextSize := binary.Varint(data[max(firstSize, 0):])
		if firstSize <= 0 || nextSize <= 0 || first < 0 || next < first || next > int64(limit) || int(next-first) > limit-len(list) {
			c.Fail()
			return nil
		}
		for k := first; k < next; k++ {
			list = append(list, int32(k))
		}
		data = data[firstSize+nextSize:]
	}
	c.data, c.scratch = data, list
	return slices.Clone(list)
}
