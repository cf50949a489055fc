package result

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"testing"
)

func TestDeferredNumeratorsAreWrittenAlike(t *testing.T) {
	n := func(x int64) *big.Int { return new(big.Int).Lsh(big.NewInt(x), 300) }
	held := Component{
		Multiplicity: 1, Form: []*big.Int{n(1), n(2)}, Q: []*big.Int{n(3), n(4), n(5)},
		W: [][]*big.Int{{n(6), n(-7)}, nil}, Denominators: []*big.Int{n(8), n(9)},
	}
	text := func(c Component) (string, error) {
		var out bytes.Buffer
		a := &Answer{Kind: "solve", Variables: []string{"x", "y"}, Components: []Component{c}, Evidence: Likely(), Listed: NoRoots}
		err := a.WriteJSON(t.Context(), &out)
		return out.String(), err
	}
	want, _ := text(held)
	for _, failure := range []error{nil, errors.New("lost")} {
		deferred := held
		Defer(&deferred, func(ctx context.Context, i int) (Fractions, error) {
			if i == 1 && failure != nil {
				return Fractions{}, failure
			}
			return Numerator(ctx, held, i)
		})
		if got, err := text(deferred); !errors.Is(err, failure) || failure == nil && got != want {
			t.Errorf("wrote %s with the error %v, not %v", got, err, failure)
		}
	}
}
