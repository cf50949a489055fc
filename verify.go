package geores

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/arith/parallel"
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
	// Unchecked names the fields that were passed over: "local", "rur", "matrices".
	Unchecked []string
	// Warnings holds the reader's remarks on the system.
	Warnings []string
}

// Verify checks an answer, in the JSON of [Answer.WriteJSON], against its system,
// on all cores. It trusts nothing in the answer, and does not solve the system.
// It proves that the components are in normal form and disjoint, that their
// points are solutions, and that the boxes are as [Root] defines them.
func Verify(ctx context.Context, system System, answer io.Reader) (*Verification, error) {
	problem, err := solver.New(Request{Systems: []System{system}}.problem())
	if err != nil {
		return nil, classify(err)
	}
	result, skipped, err := readAnswer(ctx, answer)
	if err == nil {
		result.Evidence, err = problem.Verify(parallel.WithWidth(ctx, runtime.GOMAXPROCS(0)), result)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%w: %s", ErrRejected, err.Error())
	}
	return &Verification{newAnswer(result), skipped, problem.Warnings()}, nil
}
