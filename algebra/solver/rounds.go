package solver

import "context"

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

// A roundKind is one sort of round. Its functions get the outputs of the
// rounds before it, and attach gets its own too.
type roundKind struct {
	name   string
	pieces func(*Result, Outputs) (int, error)
	piece  func(ctx context.Context, result *Result, finished Outputs, index int) ([]byte, error)
	attach func(*Result, Outputs) error // or nil
}

// rounds lists the rounds of a result.
func (p *Problem) rounds(result *Result) []roundKind {
	var kinds []roundKind
	if p.wantsRoots(result) {
		kinds = append(kinds, p.isolation(), p.enclosure())
	}
	if p.options.Certify && p.characteristic == 0 {
		kinds = append(kinds, p.certification())
	}
	return kinds
}

// NextRound describes the round that follows the finished ones. It is quick.
func (p *Problem) NextRound(result *Result, finished Outputs) (Round, error) {
	kinds := p.rounds(result)
	if len(finished) >= len(kinds) {
		return Round{}, nil
	}
	kind := kinds[len(finished)]
	pieces, err := kind.pieces(result, finished)
	return Round{kind.name, max(pieces, 1)}, err
}

// Piece does one piece of the round that follows the finished ones. Its output
// depends on its arguments and the request alone. It leaves the result as it is.
func (p *Problem) Piece(ctx context.Context, result *Result, finished Outputs, index int) ([]byte, error) {
	round, err := p.NextRound(result, finished)
	if err != nil {
		return nil, err
	}
	if index < 0 || index >= round.Pieces {
		return nil, errEncoding
	}
	return p.rounds(result)[len(finished)].piece(ctx, result, finished, index)
}

// Attach completes the result with the outputs of all its rounds.
func (p *Problem) Attach(result *Result, finished Outputs) error {
	result.Listed, result.Precision = p.options.Roots, p.options.Precision
	kinds := p.rounds(result)
	if len(finished) != len(kinds) {
		return errEncoding
	}
	for i, kind := range kinds {
		if kind.attach != nil {
			if err := kind.attach(result, finished[:i+1]); err != nil {
				return err
			}
		}
	}
	return nil
}
