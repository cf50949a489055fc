package geores

import (
	"context"
	"errors"
	"fmt"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/protocol"
)

// Test for these with [errors.Is]. A job that passes Options.Timeout fails with
// [context.DeadlineExceeded].
var (
	// ErrInput blames the request: a system that cannot be read, a wrong option,
	// a form that does not separate. Trying again cannot help.
	ErrInput = errors.New("bad input")
	// ErrNoJob means that the cluster does not know the job, or no longer does.
	ErrNoJob = errors.New("no such job")
)

// A SyntaxError is an [ErrInput] that has a place: its File is the name of the
// system, its Line and Column count from 1, and its Message gives the cause. Find
// it with [errors.As].
type SyntaxError = system.Error

// A classified error matches a sentinel without repeating its text.
type classified struct {
	error
	class error
}

func (e classified) Unwrap() []error { return []error{e.error, e.class} }

func badInput(format string, args ...any) error {
	return classified{fmt.Errorf(format, args...), ErrInput}
}

// classify makes an error of the inner packages match the right sentinel.
func classify(err error) error {
	_, unreadable := errors.AsType[*job.InputError](err)
	switch {
	case unreadable || errors.Is(err, protocol.BadInput):
		return classified{err, ErrInput}
	case errors.Is(err, protocol.NotFound):
		return classified{err, ErrNoJob}
	case errors.Is(err, protocol.Timeout):
		return classified{err, context.DeadlineExceeded}
	}
	return err
}
