package runner

import (
	"context"
	"fmt"
	"math/bits"

	"golang.org/x/sync/errgroup"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/wire"
)

const (
	// stripeBytes is the size of a stripe at which its round trips cost less than
	// its bytes. They go down to leastStripe to give each worker some.
	stripeBytes = 1 << 20
	leastStripe = 256 << 10
	// FetchesAtOnce hide the round trips of a task that reads many objects.
	FetchesAtOnce = 8
	maxStripes    = 256
)

// stripes returns into how many some images of one section should be cut: a power of two.
func (t *task) stripes(images []modular.Image) int {
	size := 0
	for _, image := range images {
		size += 4 * len(image.Digits)
	}
	wanted := max(size/stripeBytes, min(size/leastStripe, 2*t.Workers))
	return 1 << (bits.Len(uint(max(min(wanted, images[0].Len(), maxStripes), 1))) - 1)
}

// fetchEach calls fetch for each index, several at once.
func fetchEach(ctx context.Context, count int, fetch func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(FetchesAtOnce)
	for i := range count {
		group.Go(func() error { return fetch(ctx, i) })
	}
	return group.Wait()
}

// pack cuts images of one section into a batch. Equal images give equal stripes.
func pack(ctx context.Context, images []modular.Image, samples []crt.Sample, stripes int, put func(context.Context, []byte) (wire.Blob, error)) (wire.Batch, error) {
	batch := wire.Batch{Section: images[0].Section, Samples: samples}
	length, digits := images[0].Len(), batch.Digits()
	for i := range stripes {
		r := wire.Cut(batch.Section, length, i, stripes)
		data := make([]byte, 0, 4*digits*(r.To-r.From))
		for _, image := range images {
			for j := range image.Exponent {
				data = wire.AppendBytes(data, image.Digit(j)[r.From:r.To])
			}
		}
		blob, err := put(ctx, data)
		if err != nil {
			return batch, err
		}
		batch.Stripes = append(batch.Stripes, wire.Part{Range: r, Blob: blob})
	}
	return batch, nil
}

// unpack returns the images of a batch, cut down to a range.
func (t *task) unpack(ctx context.Context, batch wire.Batch, r wire.Range) ([]modular.Image, error) {
	width, digits := r.To-r.From, batch.Digits()
	words := make([]uint32, width*digits)
	for _, stripe := range batch.Stripes {
		s := stripe.Range
		from, to := max(s.From, r.From), min(s.To, r.To)
		if from >= to {
			continue
		}
		fetch := t.config.Store.Get
		if t.Task.Kind == wire.Reconstruct && to-from == s.To-s.From {
			fetch = t.config.Store.Take // nobody else reads it
		}
		data, err := fetch(ctx, stripe.Blob)
		if err != nil {
			return nil, err
		}
		if len(data) != 4*digits*(s.To-s.From) {
			return nil, fmt.Errorf("a stripe has the wrong size: %w", crt.ErrInconsistent)
		}
		for j := range digits {
			row := data[4*j*(s.To-s.From):]
			wire.AppendWords(words[j*width+from-r.From:][:0], row[4*(from-s.From):4*(to-s.From)])
		}
	}
	images := make([]modular.Image, len(batch.Samples))
	for i, sample := range batch.Samples {
		size := width * sample.Exponent
		images[i] = modular.Image{Section: batch.Section, Prime: sample.Prime, Exponent: sample.Exponent, Digits: words[:size:size]}
		words = words[size:]
	}
	return images, nil
}
