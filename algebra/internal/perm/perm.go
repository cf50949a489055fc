// Package perm computes with permutations of a few points, and with the groups
// that they generate.
package perm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Points is the number of points. A group of lower degree fixes the last ones.
const Points = 11

// A Perm takes point i, counted from 0, to its entry i.
type Perm [Points]uint8

// Identity returns the permutation that moves nothing.
func Identity() Perm { return Perm{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10} }

// After returns the permutation that applies b, then a.
func (a Perm) After(b Perm) (c Perm) {
	for i, j := range b {
		c[i] = a[j]
	}
	return c
}

// Inverse returns the permutation that undoes a.
func (a Perm) Inverse() (b Perm) {
	for i, j := range a {
		b[j] = uint8(i)
	}
	return b
}

// Conjugate returns c a c^-1, which is a with each point i renamed c[i].
func (a Perm) Conjugate(c Perm) (b Perm) {
	for i, j := range a {
		b[c[i]] = c[j]
	}
	return b
}

// Cycles returns the cycles of a on the first n points, fixed points included,
// in the order of their least points, with which they start.
func (a Perm) Cycles(n int) (cycles [][]int) {
	var seen [Points]bool
	for first := range n {
		var cycle []int
		for i := first; !seen[i]; i = int(a[i]) {
			seen[i], cycle = true, append(cycle, i)
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// A Type is a cycle type: entry l counts the cycles of length l, for l > 1.
type Type [Points + 1]uint8

// TypeOf returns the type of a permutation whose cycles have the given lengths.
func TypeOf(lengths []int) (t Type) {
	for _, l := range lengths {
		t[l]++
	}
	t[1] = 0
	return t
}

// Type returns the cycle type of a.
func (a Perm) Type() (t Type) {
	var seen [Points]bool
	for first := range a {
		length := 0
		for i := first; !seen[i]; i = int(a[i]) {
			seen[i] = true
			length++
		}
		if length > 1 {
			t[length]++
		}
	}
	return t
}

// String spells a as a product of cycles, with points counted from 1: (1,2,3)(4,5).
func (a Perm) String() string { return Spell(a.Cycles(Points)...) }

// Spell is like String, for disjoint cycles on any number of points.
func Spell(cycles ...[]int) string {
	var text []byte
	for _, cycle := range cycles {
		if len(cycle) < 2 {
			continue
		}
		separator := byte('(')
		for _, i := range cycle {
			text = strconv.AppendInt(append(text, separator), int64(i+1), 10)
			separator = ','
		}
		text = append(text, ')')
	}
	if text == nil {
		return "()"
	}
	return string(text)
}

// Parse undoes String.
func Parse(text string) (Perm, error) {
	a := Identity()
	for cycle := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '(' || r == ')' }) {
		var points []int
		for word := range strings.SplitSeq(cycle, ",") {
			i, err := strconv.Atoi(word)
			if err != nil || i < 1 || i > Points {
				return a, fmt.Errorf("%q is not a point", word)
			}
			points = append(points, i-1)
		}
		a = a.After(Cycle(points))
	}
	if a.String() != text {
		return a, fmt.Errorf("%q is not a product of disjoint cycles in order", text)
	}
	return a, nil
}

// Cycle returns the permutation that takes each of the distinct points to the next.
func Cycle(points []int) Perm {
	a := Identity()
	for k := 1; k < len(points); k++ {
		a[points[k-1]], a[points[k]] = a[points[k]], a[points[k-1]]
	}
	return a
}

// Range returns the points from first up to, but without, end.
func Range(first, end int) []int {
	points := make([]int, 0, max(end-first, 0))
	for i := first; i < end; i++ {
		points = append(points, i)
	}
	return points
}

// SymmetricCycles returns cycles that generate the symmetric group of any degree n.
func SymmetricCycles(n int) [][]int {
	return slices.CompactFunc([][]int{Range(0, n), Range(0, min(n, 2))}, slices.Equal)
}

// AlternatingCycles returns cycles that generate the alternating group of any degree n > 2.
func AlternatingCycles(n int) [][]int {
	return slices.CompactFunc([][]int{Range(1-n%2, n), Range(0, 3)}, slices.Equal)
}
