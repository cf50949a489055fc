package answer

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

// mostWhole is the size of coefficients, in bytes, up to which they are simply held.
const mostWhole = 16 << 20

// byGroups returns job.Reconstruction.ByGroups for the parts of a shape over Q.
func byGroups(blobs *store.Store, shape modular.Shape, parts []wire.Part) func(context.Context, bool) (job.GroupFetcher, error) {
	var size int64
	for _, part := range parts {
		size += part.Blob.Size
	}
	if size <= mostWhole {
		return nil
	}
	return func(ctx context.Context, lasting bool) (job.GroupFetcher, error) {
		g := &groups{blobs: blobs, shape: shape, parts: parts}
		if lasting && !blobs.Local() {
			g.blobs = new(store.Memory).Store(0)
			for _, part := range parts {
				if err := blobs.Copy(ctx, g.blobs, part.Blob); err != nil {
					return nil, err
				}
			}
		}
		return g.fetch, nil
	}
}

// groups reads those of a reconstruction from its parts.
type groups struct {
	blobs *store.Store
	shape modular.Shape
	parts []wire.Part

	// The next group starts in the part in which the last one ended.
	mu       sync.Mutex
	last     *wire.Part
	fraction crt.Range
}

func (g *groups) fetch(ctx context.Context, section, group int) (modular.Fractions, error) {
	lengths, from := g.shape.Sections[section].Groups, 0
	for _, length := range lengths[:group] {
		from += length
	}
	to := from + lengths[group]
	var ranges []crt.Range
	for i := range g.parts {
		part := &g.parts[i]
		first, end := max(part.Range.From, from), min(part.Range.To, to)
		if part.Range.Section != section || first >= end {
			continue
		}
		r, err := g.decode(ctx, part)
		if err != nil {
			return modular.Fractions{}, err
		}
		numerators := slices.Clone(r.Numerators[first-r.Start : end-r.Start])
		ranges = append(ranges, crt.Range{Start: first - from, Numerators: numerators, Denominator: r.Denominator})
	}
	joined, err := crt.Join(modular.Section{Groups: lengths[group : group+1]}, ranges)
	if err != nil {
		return modular.Fractions{}, err
	}
	return joined[0], nil
}

func (g *groups) decode(ctx context.Context, part *wire.Part) (r crt.Range, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.last == part {
		return g.fraction, nil
	}
	data, err := g.blobs.Take(ctx, part.Blob)
	if err != nil {
		return r, err
	}
	if err := r.UnmarshalBinary(data); err != nil {
		return r, fmt.Errorf("a part of the answer: %w", err)
	}
	if r.Start != part.Range.From || len(r.Numerators) != part.Range.To-part.Range.From {
		return r, job.ErrForeign
	}
	g.last, g.fraction = part, r
	return r, nil
}
