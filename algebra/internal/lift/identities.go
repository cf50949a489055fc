package lift

import (
	"cmp"
	"math"
	"math/big"
	"slices"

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
	// layers is 0, then the end of each run of gates that do not use each other.
	layers []int
	sums   []identity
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
	s := &identities{variables: program.Variables, layers: []int{0}, pairOf: map[[2]int]int{}}
	firstStep := 1 + program.Variables
	used, depth := make([]bool, firstStep+len(program.Steps)), make([]int, firstStep+len(program.Steps))
	for i, step := range program.Steps {
		for _, t := range step {
			used[t.Left], used[t.Right] = true, true
			depth[firstStep+i] = max(depth[firstStep+i], depth[t.Left]+1, depth[t.Right]+1)
		}
	}
	var gates []int
	operandOf := make([]int, len(used))
	for value := range used {
		if value < firstStep {
			operandOf[value] = value
		} else if used[value] {
			gates = append(gates, value)
		}
	}
	slices.SortStableFunc(gates, func(a, b int) int { return cmp.Compare(depth[a], depth[b]) })
	s.gates = len(gates)
	for i, value := range gates {
		operandOf[value] = s.operandGate(i)
		s.addStep(program.Constants, program.Steps[value-firstStep], operandOf)
		if i+1 == len(gates) || depth[gates[i+1]] > depth[value] {
			s.layers = append(s.layers, i+1)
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
	key := [2]int{min(left, right), max(left, right)}
	index, known := s.pairOf[key]
	if !known {
		index = len(s.pairs)
		s.pairOf[key], s.pairs = index, append(s.pairs, key)
	}
	return index
}

// weightBits returns log2 of the largest sum of the coefficients' magnitudes in
// one identity, rounded up a little.
func (s *identities) weightBits() (bits float64) {
	const kept = 20 // leading bits
	var total, magnitude big.Int
	for _, sum := range s.sums {
		total.SetInt64(0)
		for _, t := range sum.terms {
			total.Add(&total, magnitude.Abs(t.coefficient))
		}
		shift := max(total.BitLen()-kept, 0)
		bits = max(bits, float64(shift)+math.Log2(float64(total.Rsh(&total, uint(shift)).Int64()+1)))
	}
	return bits
}
