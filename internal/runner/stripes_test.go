package runner

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

func TestAnyRangeComesBackFromItsStripes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	inline := func(_ context.Context, data []byte) (wire.Blob, error) { return store.Inline(data), nil }
	for length, stripes := range map[int]int{1: 1, 7: 1, 100_003: 4} {
		var (
			images  []modular.Image
			samples []crt.Sample
		)
		for _, exponent := range []int{9, 1, 4} {
			image := modular.Image{Prime: 65521, Exponent: exponent, Digits: make([]uint32, length*exponent)}
			for i := range image.Digits {
				image.Digits[i] = rng.Uint32N(image.Prime)
			}
			images, samples = append(images, image), append(samples, crt.SampleOf(image))
		}
		batch, err := pack(t.Context(), images, samples, new(task).stripes(images), inline)
		if err != nil || len(batch.Stripes) != stripes {
			t.Fatalf("length %d: %d stripes, %v", length, len(batch.Stripes), err)
		}
		for range 10 {
			from := rng.IntN(length)
			r := wire.Range{From: from, To: from + 1 + rng.IntN(length-from)}
			got, err := (&task{config: new(Config)}).unpack(t.Context(), batch, r)
			if err != nil {
				t.Fatal(err)
			}
			for i, image := range images {
				for j := range image.Exponent {
					if !slices.Equal(got[i].Digit(j), image.Digit(j)[r.From:r.To]) {
						t.Fatalf("length %d, range %v: image %d differs in digit %d", length, r, i, j)
					}
				}
			}
		}
	}
}
