package solver

import (
	"errors"
	"fmt"

	"github.com/geores/geores/internal/algebra/modular"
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
