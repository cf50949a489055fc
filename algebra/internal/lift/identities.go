package lift

import (
	"math/big"

	"github.com/geores/geores/internal/system"
)

// identities is a program written as identities "sum of terms = 0" with integer
// coefficients. The unknown polynomials, or operands, are numbered: U, the
// variables, one for each gate, Q, then the H of each identity.
type identities struct {
	variables int
	// The first identities define the gates, which are the steps that a term
	// uses, each from earlier ones. The rest are the equations.
	gates int
	sums  []identity
	// pairs lists the distinct products of two operands.
	pairs  [][2]int
	pairOf map[[2]int]int
}

type identity struct {
	// terms starts with the step's own. Then come -Q*H and, in a gate z,
	// -denominator*z*U.
	terms       []term
	own         int
	denominator *big.Int // the step's coefficients were multiplied by it
}

type term struct {
	coefficient *big.Int
	pair        int
}

const operandU = 0

func (s *identities) operandW(variable int) int { return 1 + variable }
func (s *identities) operandGate(gate int) int  { return 1 + s.variables + gate }
func (s *identities) operandQ() int             { return 1 + s.variables + s.gates }
func (s *identities) operandH(identity int) int { return s.operandQ() + 1 + identity }
func (s *identities) operands() int             { return s.operandH(len(s.sums)) }

func newIdentities(program *system.Program) *identities {
	s := &identities{variables: program.Variables, pairOf: map[[2]int]int{}}
	firstStep := 1 + program.Variables
	used := make([]bool, firstStep+len(program.Steps))
	for _, step := range program.Steps {
		for _, t := range step {
			used[t.Left], used[t.Right] = true, true
		}
	}
	operandOf := make([]int, len(used))
	for value := range operandOf {
		if value < firstStep {
			operandOf[value] = value
		} else if used[value] {
			operandOf[value] = s.operandGate(s.gates)
			s.gates++
		}
	}
	for i, step := range program.Steps {
		if used[firstStep+i] {
			s.addStep(program.Constants, step, operandOf)
		}
	}
	for _, value := range program.Outputs {
		if int(value) < firstStep || used[value] {
			s.addStep([]*big.Rat{big.NewRat(1, 1)}, []system.Term{{Left: value}}, operandOf)
		} else {
			s.addStep(program.Constants, program.Steps[int(value)-firstStep], operandOf)
		}
	}
	return s
}

func (s *identities) addStep(constants []*big.Rat, step []system.Term, operandOf []int) {
	sum := identity{own: len(step), denominator: big.NewInt(1)}
	for _, t := range step {
		if c := constants[t.Coefficient]; !c.IsInt() {
			missing := new(big.Int).GCD(nil, nil, sum.denominator, c.Denom())
			sum.denominator.Mul(sum.denominator, missing.Quo(c.Denom(), missing))
		}
	}
	for _, t := range step {
		c := constants[t.Coefficient]
		scaled := new(big.Int).Quo(sum.denominator, c.Denom())
		sum.terms = append(sum.terms, term{scaled.Mul(scaled, c.Num()), s.pair(operandOf[t.Left], operandOf[t.Right])})
	}
	index := len(s.sums)
	sum.terms = append(sum.terms, term{big.NewInt(-1), s.pair(s.operandH(index), s.operandQ())})
	if index < s.gates {
		sum.terms = append(sum.terms, term{new(big.Int).Neg(sum.denominator), s.pair(s.operandGate(index), operandU)})
	}
	s.sums = append(s.sums, sum)
}

func (s *identities) pair(left, right int) int {
	key := [2]int{left, right}
	index, known := s.pairOf[key]
	if !known {
		index = len(s.pairs)
		s.pairOf[key], s.pairs = index, append(s.pairs, key)
	}
	return index
}

// A digitTerm is one base-p digit of a term's coefficient, with its sign.
type digitTerm struct {
	digit int32
	pair  int
}

// coefficientDigits holds, for each power of p and each identity, the terms
// whose coefficient has a digit there.
type coefficientDigits [][][]digitTerm

// digits splits the coefficients into at most limit digits.
func (s *identities) digits(p uint32, limit int) coefficientDigits {
	table := coefficientDigits{make([][]digitTerm, len(s.sums))}
	base := big.NewInt(int64(p))
	var rest, digit big.Int
	for i, sum := range s.sums {
		for _, t := range sum.terms {
			rest.Set(t.coefficient)
			for power := 0; power < limit && rest.Sign() != 0; power++ {
				if power == len(table) {
					table = append(table, make([][]digitTerm, len(s.sums)))
				}
				if rest.QuoRem(&rest, base, &digit); digit.Sign() != 0 {
					table[power][i] = append(table[power][i], digitTerm{int32(digit.Int64()), t.pair})
				}
			}
		}
	}
	return table
}

// weight returns the largest sum of the digits of one sign in one identity.
func (table coefficientDigits) weight() float64 {
	largest := 1.0
	for i := range table[0] {
		var positive, negative float64
		for _, terms := range table {
			for _, t := range terms[i] {
				positive += float64(max(t.digit, 0))
				negative -= float64(min(t.digit, 0))
			}
		}
		largest = max(largest, positive, negative)
	}
	return largest
}
