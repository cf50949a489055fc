package syntax

import (
	"math/big"
	"strings"

	"github.com/geores/geores/internal/system/expr"
)

func wordSet(list string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(list) {
		set[word] = true
	}
	return set
}

var greekLetters = wordSet(`Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu
	Nu Xi Omicron Rho Sigma Tau Upsilon Phi Chi Psi Omega`)

// The words of expressions.
var (
	// functions holds, in lower case, the names that an argument makes a call.
	// Those that are common as variables, such as gamma, are left out.
	functions = wordSet(`sin cos tan cot sec csc sinh cosh tanh coth asin acos atan arcsin arccos arctan
		exp log ln log2 log10 sqrt cbrt abs sign sgn floor ceil conj conjugate diff det
		rational solve nsolve expand factor rootof`)
	// otherFunctions holds the names that are calls only if they never stand alone.
	otherFunctions = wordSet(`S QQ Fraction Integer sym big simplify Simplify CubeRoot root real_root nthroot surd Surd Poly pow Pow Power`)
	// heads holds those of Mathematica's functions that are not names with an index in Sqrt[2].
	heads   = wordSet(`Sqrt CubeRoot Surd Power Rational Sin Cos Tan Cot Sec Csc Abs Exp Log ArcSin ArcCos ArcTan`)
	modules = wordSet(`sp sym sy smp sympy np numpy math`)

	ratios = map[string]ratio{
		"sin": {Sin, Variable}, "cos": {Cos, Variable}, "tan": {Sin, Cos},
		"csc": {Variable, Sin}, "sec": {Variable, Cos}, "cot": {Cos, Sin},
	}
	singletons = map[string]*big.Rat{"S.Half": big.NewRat(1, 2), "S.One": expr.One, "S.Zero": expr.Zero, "S.NegativeOne": big.NewRat(-1, 1)}
	namesOfPi  = wordSet(`pi Pi π %pi \[Pi]`)

	// keywords holds the words of other languages, which are not factors of a
	// product written without signs.
	keywords = wordSet(`and or not mod for where with in ideal ring poly var syms let`)
)

// constants holds the names that other programs do not take for variables.
var constants = map[string]string{
	"I": imaginaryUnit, "im": imaginaryUnit, "ii": imaginaryUnit, "%e": "the number 2.71...",
	"pi": "the number 3.14...", "Pi": "the number 3.14...", "π": "the number 3.14...", "%pi": "the number 3.14...",
	"Inf": "infinity", "inf": "infinity", "Infinity": "infinity", "infinity": "infinity", "oo": "infinity",
	"NaN": "an undefined number", "nan": "an undefined number", "True": "a truth value", "False": "a truth value",
}

const imaginaryUnit = "the imaginary unit"

// The words of statements.
var (
	labelStems = wordSet(`eq eqn equ equation`)
	// headings holds the words before a colon that start a remark.
	headings      = wordSet(`variables variable vars unknowns parameters title note answer solution solutions hint`)
	singularTypes = wordSet(`ideal poly int number bigint`)
	juliaTypes    = wordSet(`num any expression equation basic sym`)
	listWords     = wordSet(`ideal Ideal And List Matrix ImmutableMatrix matrix vector array Tuple FiniteSet Sequence`)
	solvers       = wordSet(`solve nsolve fsolve vpasolve linsolve nonlinsolve solveset solve_poly_system symbolic_solve algsys
		to_poly_solve groebner Solve NSolve SolveValues NSolveValues Reduce FindInstance GroebnerBasis System`)
	// queries holds, in lower case, what other systems are asked of an ideal that is to be solved.
	queries = wordSet(`variety varietysequence std slimgb stdfglm gb groebner groebner_basis groebnerbasis dim dimension degree vdim
		real_solutions rational_solutions primarydecomposition primary_decomposition primdecgtz decompose minimalprimes radical basis`)
	orders = wordSet(`plex tdeg`)
	// ideals holds, in lower case, what makes another ideal of one.
	ideals      = wordSet(`saturate saturation sat quotient eliminate elimination_ideal jacob jacobian homogenize subs subst substitute`)
	domains     = wordSet(`Integers Rationals Primes PositiveReals PositiveIntegers NonNegativeReals NonNegativeIntegers Booleans integer`)
	assumptions = wordSet(`positive negative nonnegative nonpositive nonzero integer rational imaginary`)
	zeroFields  = wordSet(`0 QQ RR CC AA QQbar RDF CDF real complex Rationals RationalField RealField ComplexField`)
)

// A comparison is a relation between two sums: their difference has the sign.
type comparison struct {
	sign     Sign
	reversed bool
}

// comparisons holds the signs of inequalities, and the functions that SymPy and Mathematica have for relations.
var comparisons = map[string]comparison{
	">": {Positive, false}, ">=": {Nonnegative, false}, "≥": {Nonnegative, false}, "⩾": {Nonnegative, false},
	"<": {Positive, true}, "<=": {Nonnegative, true}, "≤": {Nonnegative, true}, "⩽": {Nonnegative, true},
	"Eq": {Zero, false}, "Equal": {Zero, false}, "Ne": {Nonzero, false}, "Unequal": {Nonzero, false},
	"Gt": {Positive, false}, "Ge": {Nonnegative, false}, "Lt": {Positive, true}, "Le": {Nonnegative, true},
}

// callMend says what to write in place of a call.
func callMend(function string) string {
	lower := strings.ToLower(function)
	_, compares := comparisons[function]
	_, trigonometric := ratios[lower]
	switch {
	case compares || solvers[function] || solvers[lower]:
		return "it can only be a whole statement, with its arguments in brackets"
	case trigonometric || lower == "sqrt":
		return "put its argument in parentheses"
	case functions[lower]:
		return "only roots, sines, cosines and tangents lead to polynomials"
	}
	return "for a product write " + function + "*(...), and for an index " + function + "[1]"
}
