package solver

import "github.com/geores/geores/internal/algebra/modular"

// A Plan is what a survey leaves for the later primes. It is safe for
// concurrent use, and dear to parse, so a worker should keep it.
type Plan struct {
	Shape  modular.Shape
	Advice Advice
}

// Advice tells a scheduler how to gather the images. It is small, plain data.
// Work is counted in multiply-adds of the vector kernels, of which a core does
// roughly WorkPerSecond.
type Advice struct {
	// Final means that the survey's images are the result, for AssembleImages:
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
const WorkPerSecond = 4e9

// MarshalBinary encodes the plan, for ParsePlan.
func (p *Plan) MarshalBinary() ([]byte, error) {
	return encode(p.code), nil
}

// ParsePlan decodes what Plan.MarshalBinary wrote.
func ParsePlan(data []byte) (*Plan, error) {
	p := new(Plan)
	if err := decode(data, p.code); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Plan) code(c *codec) {
	blob(c, &p.Shape.Layout)
	list(c, &p.Shape.Sections, func(c *codec, s *modular.Section) { list(c, &s.Groups, number) })
	a := &p.Advice
	flag(c, &a.Final)
	flag(c, &a.Conclusive)
	list(c, &a.Lifts, flag)
	number(c, &a.PrimeStep)
	number(c, &a.Exponent)
	for _, work := range []*float64{&a.SolveWork, &a.LiftWork, &a.DigitWork, &a.CarryWork} {
		float(c, work)
	}
	number(c, &a.DigitBytes)
}
