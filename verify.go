package geores

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/result"
)

// ErrRejected is the verdict of [Verify] on an answer that is malformed or false,
// or that claims more than can be proved.
var ErrRejected = errors.New("the answer is rejected")

// A Verification tells what [Verify] has proved of an answer that passed.
type Verification struct {
	// Answer is the one that was read, with the evidence that Verify found. Points
	// of multiplicity 1 are proved to be so along with Evidence.Genuine. Higher
	// multiplicities and dimensions are proved only along with Evidence.Complete.
	Answer *Answer
	// Unchecked names the fields that were passed over: "local", "rur", "matrices",
	// and any that this version does not know.
	Unchecked []string
	// Warnings holds the reader's remarks on the system.
	Warnings []string
}

// Verify checks an answer, in the JSON of [Answer.WriteJSON], against its system,
// on all cores. It trusts nothing in the answer, and does not solve the system.
// It proves that the components are in normal form and disjoint, that their
// points are solutions, and that the boxes are as [Root] defines them.
func Verify(ctx context.Context, system System, answer io.Reader) (*Verification, error) {
	return Request{Systems: []System{system}}.Verify(ctx, answer)
}

// Verify is like the function [Verify], for the one system of a request whose
// options say how to read it.
func (r Request) Verify(ctx context.Context, answer io.Reader) (*Verification, error) {
	verifier, err := algebra.NewVerifier(r.problem())
	if err != nil {
		return nil, classify(err)
	}
	read, unknown, err := result.Read(ctx, answer)
	a, isAnswer := read.(*Answer)
	switch {
	case isAnswer:
		a.Evidence, err = verifier.Verify(parallel.WithWidth(ctx, runtime.GOMAXPROCS(0)), a)
	case err == nil:
		err = errors.New("it is no solution set")
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%w: %s", ErrRejected, err.Error())
	}
	return &Verification{a, append(dropUnchecked(a), unknown...), verifier.Warnings}, nil
}

// dropUnchecked takes from an answer the parts that Verify passes over, and names them.
func dropUnchecked(a *Answer) (names []string) {
	for i := range a.Components {
		if c := &a.Components[i]; c.Local != nil {
			c.Local, names = nil, []string{"local"}
		}
	}
	if a.RUR != nil {
		a.RUR, names = nil, append(names, "rur")
	}
	if a.Matrices != nil {
		a.Matrices, names = nil, append(names, "matrices")
	}
	return names
}
