// Package transitive is the table of the transitive permutation groups up to
// degree 11, each with its maximal transitive subgroups.
//
// The program in gen finds the groups, their subgroups and the invariants. The
// number k in a label nTk is a convention, that of Butler and McKay, which
// cannot be derived: gen records it by asking GAP's library transgrp about each
// group that it has found.
package transitive

import (
	_ "embed" // for the table
	"fmt"
	"strconv"
	"strings"

	"github.com/geores/geores/algebra/internal/perm"
)

//go:generate go run ./gen table.txt

// MaxDegree is the largest degree whose groups are all in the table.
const MaxDegree = perm.Points

// table is read one entry at a time, on demand, so it costs nothing at start-up.
//
//go:embed table.txt
var table string

// A Group stands for a class of conjugate subgroups of the symmetric group.
type Group struct {
	*perm.Group
	Degree, Number int
	// Maximal has one subgroup from each class, under conjugation in this group, of
	// maximal transitive subgroups. It leaves out the alternating group.
	Maximal []Subgroup
}

// A Subgroup is c T c^-1, for a group T of the table.
type Subgroup struct {
	// Number is that of T.
	Number     int
	Conjugator perm.Perm
	// The sum of the orbit of Monomial under the subgroup is fixed by no other
	// element of the larger group.
	Monomial perm.Monomial
}

// Label returns the name nTk of a group.
func Label(degree, number int) string { return fmt.Sprintf("%dT%d", degree, number) }

// Count returns the number of groups of a degree, or 0 if it is not recorded.
// If it is, the cyclic group is the first, the symmetric group the last, and
// the alternating group the one before it.
func Count(degree int) int {
	count, _ := strconv.Atoi(entry(fmt.Sprintf("degree %d", degree)))
	return count
}

// Get returns a group of degree at most MaxDegree, whose number is from 1 to Count.
func Get(degree, number int) Group {
	g := Group{Degree: degree, Number: number}
	own, below, _ := strings.Cut(entry(Label(degree, number)), " >")
	var generators []perm.Perm
	for word := range strings.FieldsSeq(own) {
		generators = append(generators, must(perm.Parse(word)))
	}
	g.Group = perm.Generate(generators...)
	for words := strings.Fields(strings.ReplaceAll(below, ">", "")); len(words) > 0; words = words[3:] {
		s := Subgroup{Number: must(strconv.Atoi(words[0])), Conjugator: must(perm.Parse(words[1]))}
		for i, digit := range []byte(words[2]) {
			s.Monomial[i] = digit - '0'
		}
		g.Maximal = append(g.Maximal, s)
	}
	return g
}

// entry returns the rest of the line that starts with a key, if there is one.
func entry(key string) string {
	_, rest, _ := strings.Cut(table, "\n"+key+": ")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSpace(line)
}

// must is for reading the table, all of which the tests read.
func must[T any](value T, err error) T {
	if err != nil {
		panic("transitive: the table is damaged: " + err.Error())
	}
	return value
}
