package sampling

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// cube returns the source of (a + c*b)^3 and of 0.
func cube(characteristic uint32, c *big.Rat) *Source {
	return &Source{
		Variables: []string{"a", "b"}, Characteristic: characteristic, Count: 2, Bounds: interpolate.Bounds{Degrees: []int{4, 3}, Total: 4},
		Open: func(_ context.Context, f *field.Field, _ []uint32, _ *rand.Rand) (Boxes, error) {
			residue, ok := f.FromRat(c)
			if !ok {
				return Boxes{}, modular.ErrUnlucky
			}
			return Boxes{Values: func(_ context.Context, points matrix.Dense) (matrix.Dense, error) {
				values := matrix.New(points.Rows, 2)
				for i := range points.Rows {
					values.Row(i)[0] = f.Pow(f.Add(points.Row(i)[0], f.Mul(residue, points.Row(i)[1])), 3)
				}
				return values, nil
			}}, nil
		},
	}
}

func spelledCube(c *big.Rat) string {
	times := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	square, three := times(c, c), big.NewRat(3, 1)
	return fmt.Sprintf("[a^3+%s*a^2*b+%s*a*b^2+%s*b^3 0]", times(three, c).RatString(), times(three, square).RatString(), times(square, c).RatString())
}

// replayed runs a source as a cluster does: each piece starts from the recorded outputs
// alone. The outputs pass through tamper. It also returns the most pieces of a step.
func replayed(t *testing.T, s *Source, tamper func(step int, output []byte)) (spelled string, widest int, err error) {
	var polys []result.Polynomial
	p := &job.Problem{Steps: func(ctx context.Context, d job.Driver) (job.Finish, error) {
		fetch, err := s.Run(ctx, d)
		return func(ctx context.Context) (_ result.Result, err error) {
			polys, err = fetch(ctx)
			return nil, err
		}, err
	}}
	for done := []job.Output(nil); ; {
		step, err := job.Next(t.Context(), p, done)
		if err != nil {
			return "", 0, err
		} else if step.Finish != nil {
			_, err = step.Finish(t.Context())
			return fmt.Sprint(polys), widest, err
		}
		outputs := make([][]byte, step.Pieces.Count)
		for i := range outputs {
			if outputs[i], err = step.Pieces.Do(t.Context(), i); err != nil {
				return "", 0, err
			}
			if tamper != nil && step.Pieces.Name == "evaluating" {
				tamper(len(done), outputs[i])
			}
		}
		done, widest = append(done, job.Output{Pieces: job.Held(outputs)}), max(widest, len(outputs))
	}
}

func inSmallPieces(t *testing.T) {
	usual := pieceWork
	pieceWork = 2 * valueWork
	t.Cleanup(func() { pieceWork = usual })
}

func TestPiecesDoNotChangeTheResult(t *testing.T) {
	c, _ := new(big.Rat).SetString("123456789012345678901234567890123/1000003")
	if got, widest, err := replayed(t, cube(0, c), nil); got != spelledCube(c) || widest != 1 {
		t.Errorf("%s in %d pieces, %v", got, widest, err)
	}
	inSmallPieces(t)
	if got, widest, err := replayed(t, cube(0, c), nil); got != spelledCube(c) || widest < 5 {
		t.Errorf("%s in %d pieces, %v", got, widest, err)
	}
}

func TestPrimesThatDivideCoefficients(t *testing.T) {
	w := &state{Source: cube(0, nil), starts: 1}
	first, second := int64(w.draw().prime), int64(w.draw().prime)
	for _, c := range []*big.Rat{big.NewRat(first, 1), big.NewRat(1, first), big.NewRat(second, 1), big.NewRat(1, second), big.NewRat(first*second, 1)} {
		if got, _, err := replayed(t, cube(0, c), nil); got != spelledCube(c) {
			t.Errorf("%s, %v", got, err)
		}
	}
}

func TestAWrongValueNeverReachesTheResult(t *testing.T) {
	inSmallPieces(t)
	c := big.NewRat(7, 5)
	for bad := 1; bad < 12; bad += 2 {
		got, _, err := replayed(t, cube(0, c), func(step int, output []byte) {
			if step == bad {
				output[0]++
			}
		})
		if got != spelledCube(c) {
			t.Errorf("after a fault in step %d: %s, %v", bad, got, err)
		}
	}
}

func TestFiniteFields(t *testing.T) {
	c := big.NewRat(2, 1)
	if got, _, err := replayed(t, cube(101, c), nil); got != spelledCube(c) {
		t.Errorf("%s, %v", got, err)
	}
	s := cube(3, c)
	if _, _, err := replayed(t, s, nil); !errors.As(err, new(*job.InputError)) || !strings.Contains(err.Error(), "too small") {
		t.Error(err)
	}
	s.LiftBelow = 1
	if got, _, err := replayed(t, s, nil); got != "[a^3+2*b^3 0]" {
		t.Errorf("%s, %v", got, err)
	}
}

func TestTheVoteNeedsALead(t *testing.T) {
	ballots := []int{1, 2, 1, 2, 2, 2, 1}
	next := func(*field.Field, *rand.Rand) (ballot int, err error) {
		ballot, ballots = ballots[0], append(ballots[1:], 3-ballots[len(ballots)-1])
		return ballot, nil
	}
	if winner, err := Vote(0, 1, 60, codec.Number, next); winner != 2 || err != nil {
		t.Errorf("%d, %v", winner, err)
	}
	if _, err := Vote(101, 1, 60, codec.Number, next); !errors.As(err, new(*job.InputError)) {
		t.Error(err)
	}
}
