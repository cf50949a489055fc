package syntax

import "strings"

func wordSet(list string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(list) {
		set[word] = true
	}
	return set
}

var greekLetters = wordSet(`Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu
	Nu Xi Omicron Rho Sigma Tau Upsilon Phi Chi Psi Omega`)

// functions holds, in lower case, the names that an argument makes a call.
// Those that are common as variables, such as gamma, are left out.
var functions = wordSet(`sin cos tan cot sec csc sinh cosh tanh coth asin acos atan arcsin arccos arctan
	exp log ln log2 log10 sqrt cbrt abs sign sgn floor ceil conj conjugate diff det
	rational solve nsolve expand factor rootof`)

// keywords holds the words of other languages, which are not factors of a
// product written without signs.
var keywords = wordSet(`and or not mod for where with in ideal ring poly var syms let`)

// constants holds the names that other programs do not take for variables.
var constants = map[string]string{
	"I": "the imaginary unit", "im": "the imaginary unit",
	"pi": "the number 3.14...", "Pi": "the number 3.14...", "π": "the number 3.14...",
	"Inf": "infinity", "inf": "infinity", "Infinity": "infinity", "infinity": "infinity", "oo": "infinity",
	"NaN": "an undefined number", "nan": "an undefined number", "True": "a truth value", "False": "a truth value",
}

// callMend says what to write in place of a call.
func callMend(function string) string {
	switch strings.ToLower(function) {
	case "eq":
		return "write Eq(a, b) as a = b"
	case "rational":
		return "write Rational(a, b) as a/b"
	case "sqrt":
		return "use a new variable r, with the equation r^2 = ..."
	case "sin", "cos":
		return "use new variables s and c, with the equation s^2 + c^2 = 1"
	case "solve", "nsolve":
		return "give the equations alone"
	case "subscript":
		return "write Subscript[x, 1] as x[1]"
	}
	return "for a product write " + function + "*(...), and for an index " + function + "[1]"
}
