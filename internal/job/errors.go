package job

import (
	"errors"
	"fmt"
)

// An InputError blames the request: a system that cannot be read, a wrong
// option, a form that does not separate. Trying again cannot help.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

func (e *InputError) Unwrap() error { return e.Err }

// BadInput returns an *InputError.
func BadInput(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// A FailedError is the end of a sub-job that was refused or could not be done.
// It is the same wherever that job ran, so the parent may act on it.
type FailedError struct {
	Message  string
	BadInput bool
}

func (e *FailedError) Error() string { return e.Message }

// Unwrap makes a refusal that the parent passes on a refusal of the parent.
func (e *FailedError) Unwrap() error {
	if e.BadInput {
		return &InputError{errors.New(e.Message)}
	}
	return nil
}

var (
	// ErrForeign means that a plan or an output does not belong to the job.
	ErrForeign = errors.New("the plan or the outputs belong to another job")
	// ErrWithheld stands in for coefficients that are too large for the reader, such
	// as a status page. A Finish may then return its result without them.
	ErrWithheld = errors.New("the coefficients are too large to be read here")
)
