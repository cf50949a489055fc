package modular

// Advice tells a scheduler how to gather the images. It is small, plain data.
// Work is counted in multiply-adds of the vector kernels, of which a core does
// roughly WorkPerSecond.
type Advice struct {
	// Final means that the survey's images are the result:
	// the field is finite, or the shape has no section.
	Final bool
	// Conclusive means that the shape needs no second survey to agree with it.
	Conclusive bool
	// Lifts says of each section whether Lift is the cheap way to its bits.
	Lifts []bool
	// PrimeStep is a power of two. Primes should be 1 modulo it, and below 2^30.
	PrimeStep uint32
	// Exponent is the number of digits of a lift that makes a digit cheapest,
	// within the memory that a task may use. It is 1 if nothing lifts.
	Exponent int

	// SolveWork is the cost of Solve for all the sections.
	SolveWork float64
	// Lifting every section that lifts to k digits costs about
	// LiftWork + k*DigitWork + k*k*CarryWork, and takes k*DigitBytes of memory.
	LiftWork, DigitWork, CarryWork float64
	DigitBytes                     int64
}

// WorkPerSecond turns work into time, to an order of magnitude.
const WorkPerSecond = 1e10

// SurveyStep is the PrimeStep for surveys, whose images can then be lifted
// whatever their size turns out to be.
const SurveyStep = 1 << 18
