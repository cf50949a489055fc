package solver

import (
	"context"
	"errors"
)

// A Round is a batch of independent pieces of work on an assembled result, such
// as isolating roots, refining a range of boxes, or checking a range of primes
// for a proof. A job has none or several, one after another.
type Round struct {
	// Name is a few words for a progress line.
	Name string
	// Pieces is 0 when there is no further round.
	Pieces int
}

// Outputs holds what the finished rounds gave: Outputs[round][piece].
type Outputs [][][]byte

// HasRounds reports whether any result of the problem can have a round. If
// not, nobody need assemble one to ask NextRound.
func (p *Problem) HasRounds() bool {
	return p.characteristic == 0 && (p.options.Roots != RootsNone || p.options.Certify)
}

// NextRound describes the round that follows the finished ones. It is quick.
func (p *Problem) NextRound(result *Result, finished Outputs) (Round, error) {
	if len(finished) == 0 && (p.wantsRoots(result) || p.wantsProof()) {
		return Round{}, errNoRounds
	}
	return Round{}, nil
}

// Piece does one piece of the round that follows the finished ones. Its output
// depends on its arguments and the request alone. It leaves the result as it is.
func (p *Problem) Piece(_ context.Context, _ *Result, _ Outputs, _ int) ([]byte, error) {
	return nil, errNoRounds
}

// Attach completes the result with the outputs of all its rounds.
func (p *Problem) Attach(result *Result, finished Outputs) error {
	result.Listed, result.Precision = p.options.Roots, p.options.Precision
	if len(finished) > 0 {
		return errNoRounds
	}
	return nil
}

var errNoRounds = errors.New("this version neither isolates roots nor certifies: use --roots none, without --certify")

// wantsRoots reports whether there are isolated points over Q to put in boxes.
func (p *Problem) wantsRoots(result *Result) bool {
	return p.options.Roots != RootsNone && p.kind != Implies && result.Characteristic == 0 &&
		len(result.Components) > 0 && result.Components[0].Dimension == 0
}

func (p *Problem) wantsProof() bool { return p.options.Certify && p.characteristic == 0 }
