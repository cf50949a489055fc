package locus

import (
	"fmt"

	"github.com/geores/geores/internal/job/modular"
)

// A DoubtfulError is a refusal that over Q may be due to the prime alone.
type DoubtfulError struct{ Err error }

func (e *DoubtfulError) Error() string { return e.Err.Error() }

func (e *DoubtfulError) Unwrap() error { return e.Err }

// A SmallFieldError tells that the result cannot be written with coefficients in
// the field. It holds what is known all the same.
type SmallFieldError struct {
	prime             uint32
	reason            string
	Points, Dimension int
}

func (e *SmallFieldError) Error() string {
	return fmt.Sprintf("the field of %d elements is too small: %s", e.prime, e.reason)
}

// smallField blames the field; over Q, that is the prime's fault.
func (s *Pass) smallField(reason string, points, dimension int) error {
	if s.Characteristic == 0 {
		return modular.Unlucky(reason)
	}
	return &SmallFieldError{s.Field.P, reason, points, dimension}
}

// NoForm is smallField for isolated points that no form separates.
func (s *Pass) NoForm(points, dimension int) error {
	subject := "the system"
	if len(s.Locus) > 1 {
		subject = "one of the systems"
	}
	reason := fmt.Sprintf("%s has %d distinct solutions, but no separating form was found for them", subject, points)
	if dimension > 0 {
		reason = fmt.Sprintf("%s has solutions of dimension %d, and no separating form was found for its %d isolated ones", subject, dimension, points)
	}
	return s.smallField(reason, points, dimension)
}
