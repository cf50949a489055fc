package sampling

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
)

// maxVotes bounds a vote.
const maxVotes = 200

// Vote returns what is true for generic values of some parameters, given what a sample finds
// at random ones: modulo the characteristic, or modulo a random prime if that is 0.
//
// The winner must be ahead by as many samples as have the given bits between them. If the
// special values lie on a hypersurface of degree B, one of theirs wins by k samples with a
// chance of at most (B/(p-B))^k. Samples are compared by what code writes.
func Vote[T any](characteristic uint32, seed uint64, wanted int, code func(*codec.Codec, *T), sample func(*field.Field, *rand.Rand) (T, error)) (T, error) {
	var ballots [][]byte
	var votes []int
	primes, rng := crt.NewCheckPrimes(^seed), rand.New(rand.NewPCG(^seed, uint64(wanted)))
	for i := range maxVotes {
		p := characteristic
		if p == 0 {
			p = primes.At(i)
		}
		found, err := sample(field.New(p), rng)
		if errors.Is(err, modular.ErrUnlucky) {
			continue
		} else if err != nil {
			return found, err
		}
		ballot := codec.Encode(func(c *codec.Codec) { code(c, &found) })
		k := slices.IndexFunc(ballots, func(other []byte) bool { return bytes.Equal(other, ballot) })
		if k < 0 {
			k, ballots, votes = len(ballots), append(ballots, ballot), append(votes, 0)
		}
		votes[k]++
		if rival := slices.Max(slices.Concat(votes[:k], votes[k+1:], []int{0})); (votes[k]-rival)*(bits.Len32(p)-1) >= wanted {
			return found, nil
		}
	}
	var none T
	if characteristic != 0 {
		return none, TooSmall(characteristic)
	}
	return none, fmt.Errorf("giving up: %d random samples do not agree", maxVotes)
}
