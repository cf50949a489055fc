package solver

import (
	"errors"
	"fmt"

	"github.com/geores/geores/internal/job/modular"
)

// An InputError blames the request: a system that cannot be read, a wrong
// option, a form that does not separate. Trying again cannot help.
//
// The errors of this package are of three sorts: an InputError; one that wraps
// modular.ErrUnlucky, after which another prime should be tried; and all the
// others, which end the job although the request is well formed.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

func (e *InputError) Unwrap() error { return e.Err }

// ErrRefuted is Confirm's verdict on a result that is wrong: it was
// reconstructed from too few bits, or from a bad image.
var ErrRefuted = errors.New("the result fails its check")

func badInput(format string, args ...any) error {
	return &InputError{fmt.Errorf(format, args...)}
}

func unlucky(reason string) error {
	return fmt.Errorf("%w: %s", modular.ErrUnlucky, reason)
}

func refuted(reason string) error {
	return fmt.Errorf("%w: %s", ErrRefuted, reason)
}

// A smallFieldError tells that the result cannot be written with coefficients in
// the field. It holds what is known all the same.
type smallFieldError struct {
	prime             uint32
	reason            string
	points, dimension int
}

func (e *smallFieldError) Error() string {
	return fmt.Sprintf("the field of %d elements is too small: %s", e.prime, e.reason)
}

// smallField blames the field; over Q, that is the prime's fault.
func (s *pass) smallField(reason string, points, dimension int) error {
	if s.characteristic == 0 {
		return unlucky(reason)
	}
	return &smallFieldError{s.f.P, reason, points, dimension}
}

// noForm is smallField for isolated points that no form separates.
func (s *pass) noForm(points, dimension int) error {
	subject := "the system"
	if s.kind == Union || s.kind == Minus {
		subject = "one of the systems"
	}
	reason := fmt.Sprintf("%s has %d distinct solutions, but no separating form was found for them", subject, points)
	if dimension > 0 {
		reason = fmt.Sprintf("%s has solutions of dimension %d, and no separating form was found for its %d isolated ones", subject, dimension, points)
	}
	return s.smallField(reason, points, dimension)
}
