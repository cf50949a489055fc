package answer

import (
	"math/big"
	"testing"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

func TestGroupsAreThoseOfTheSection(t *testing.T) {
	shape := modular.Shape{Sections: []modular.Section{{Groups: []int{2}}, {Groups: []int{3, 1, 5, 2}}}}
	blobs := new(store.Memory).Store(0)
	var parts []wire.Part
	for k, r := range []wire.Range{{Section: 1, From: 7, To: 11}, {To: 2}, {Section: 1, To: 5}, {Section: 1, From: 5, To: 7}} {
		fractions := crt.Range{Start: r.From, Denominator: big.NewInt(int64(2 + k))}
		for i := r.From; i < r.To; i++ {
			fractions.Numerators = append(fractions.Numerators, big.NewInt(int64((2+k)*(100*r.Section+i))))
		}
		data, _ := fractions.MarshalBinary()
		blob, err := blobs.Put(t.Context(), 1, data)
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, wire.Part{Range: r, Blob: blob})
	}
	if byGroups(blobs, shape, parts) != nil {
		t.Error("a small answer is not simply held")
	}
	g := &groups{blobs: blobs, shape: shape, parts: parts}
	for section, s := range shape.Sections {
		next := int64(100 * section)
		for group, length := range s.Groups {
			got, err := g.fetch(t.Context(), section, group)
			if err != nil || len(got.Numerators) != length {
				t.Fatalf("group %d of section %d has %d numbers, error %v", group, section, len(got.Numerators), err)
			}
			for _, n := range got.Numerators {
				if x := new(big.Rat).SetFrac(n, got.Denominator); x.Cmp(big.NewRat(next, 1)) != 0 {
					t.Errorf("group %d of section %d has %v for %d", group, section, x, next)
				}
				next++
			}
		}
	}
}
