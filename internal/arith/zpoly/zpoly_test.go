package zpoly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/bigint"
)

func TestProductsMatchTheSchoolbook(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func() Poly {
		a := make([]int64, 1+rng.IntN(12))
		for i := range a {
			a[i] = []int64{0, 1, -1, 1<<63 - 1, -1 << 63, rng.Int64()}[rng.IntN(6)]
		}
		return append(FromWords(a[1:]), big.NewInt(a[0]|1))
	}
	for range 200 {
		a, b := random(), random()
		want := slices.Repeat([]*big.Int{new(big.Int)}, len(a)+len(b)-1)
		for i, x := range a {
			for j, y := range b {
				want[i+j] = new(big.Int).Add(want[i+j], bigint.Product(x, y))
			}
		}
		if got := Mul(a, b); !Equal(got, want) {
			t.Fatalf("%v times %v is %v, not %v", a, b, want, got)
		}
	}
}
