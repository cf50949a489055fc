package f4

// A sorter orders distinct monomials by their bytes, most significant first.
// Exponents take few values, so that beats comparisons several times over.
type sorter struct {
	*packing
	list           []uint64
	numbers, spare []uint32
	digits         []uint8
}

// insertionRun is the length up to which insertion is quicker.
const insertionRun = 12

// decreasing returns the indices of a flat list by decreasing monomial. They
// are valid until the next call.
func (s *sorter) decreasing(list []uint64) []uint32 {
	n := len(list) / s.words
	s.list, s.numbers, s.spare, s.digits = list, resize(s.numbers, n), resize(s.spare, n), resize(s.digits, n)
	for i := range s.numbers {
		s.numbers[i] = uint32(i)
	}
	s.sort(s.numbers, 0)
	return s.numbers
}

// sort orders monomials that agree before the given byte.
func (s *sorter) sort(numbers []uint32, place int) {
	if len(numbers) <= insertionRun {
		s.insert(numbers)
		return
	}
	digits, least, most := s.digits[:len(numbers)], uint8(0), uint8(0)
	for ; least == most; place++ {
		words, flip, shift := s.list[place/8:], ^s.flip[place/8], uint(56-place%8*8)&63
		least, most = 255, 0
		for i, number := range numbers {
			digit := uint8((words[int(number)*s.words] ^ flip) >> shift)
			digits[i], least, most = digit, min(least, digit), max(most, digit)
		}
	}
	var ends [256]int32
	for _, digit := range digits {
		ends[digit]++
	}
	total := int32(0)
	for digit := int(least); digit <= int(most); digit++ {
		ends[digit], total = total, total+ends[digit]
	}
	for i, digit := range digits {
		s.spare[ends[digit]] = numbers[i]
		ends[digit]++
	}
	copy(numbers, s.spare)
	start := int32(0)
	for _, end := range ends[least : int(most)+1] {
		if end-start > 1 {
			s.sort(numbers[start:end], place)
		}
		start = end
	}
}

func (s *sorter) insert(numbers []uint32) {
	for i, number := range numbers {
		m := s.at(s.list, int(number))
		for ; i > 0 && s.compare(s.at(s.list, int(numbers[i-1])), m) < 0; i-- {
			numbers[i] = numbers[i-1]
		}
		numbers[i] = number
	}
}

// sorted returns distinct monomials in decreasing order, and the place of each.
func (p *packing) sorted(list []uint64) (sorted []uint64, rank []uint32) {
	numbers := (&sorter{packing: p}).decreasing(list)
	sorted, rank = make([]uint64, 0, len(list)), make([]uint32, len(numbers))
	for place, number := range numbers {
		sorted, rank[number] = append(sorted, p.at(list, int(number))...), uint32(place)
	}
	return sorted, rank
}
