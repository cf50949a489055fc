package protocol

import (
	"errors"
	"fmt"
)

// A Code says what kind of thing went wrong. Codes are errors, so that
// errors.Is(err, protocol.NotFound) works on any error that wraps an Error.
type Code string

// The codes.
const (
	Invalid     Code = "invalid"     // malformed, of another version, or not allowed in this state
	TooLarge    Code = "too large"   // a message exceeds the payload that NATS allows
	NotFound    Code = "not found"   // no such job
	QueueFull   Code = "queue full"  // too many jobs, or too much input
	Unavailable Code = "unavailable" // no leader just now; the same request may be sent again
	BadInput    Code = "bad input"   // the job's text or options are at fault
	Timeout     Code = "timeout"     // the job passed its time limit
	OutOfMemory Code = "memory"      // the job passed its memory limit, or that of every worker
	Aborted     Code = "cancelled"   // the job was cancelled
	Lost        Code = "lost"        // a stored object is gone or damaged
	Internal    Code = "failed"      // any other failure
)

func (c Code) Error() string { return string(c) }

// An Error is a failure that crosses the network.
type Error struct {
	Code    Code
	Message string
}

// Errorf returns an Error with the given code.
func Errorf(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// AsError gives err the form in which it can be sent.
func AsError(err error) *Error {
	if err == nil {
		return nil
	}
	code := Internal
	errors.As(err, &code)
	return &Error{Code: code, Message: err.Error()}
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns the code.
func (e *Error) Unwrap() error { return e.Code }
