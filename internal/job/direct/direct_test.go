package direct

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// A fraction is its own images and plan. Its luck is spelled a letter for each
// call: u for an unlucky prime, s for a survey of another shape, w for a wrong value.
type fraction struct {
	job.Plan
	value  *big.Rat
	luck   *string
	layout []byte
}

func (f fraction) draw() (letter byte) {
	if *f.luck != "" {
		letter, *f.luck = (*f.luck)[0], (*f.luck)[1:]
	}
	return letter
}

func (f fraction) image(prime uint32, letter byte) ([]modular.Image, error) {
	residue, _ := field.New(prime).FromRat(f.value)
	switch letter {
	case 'u':
		return nil, modular.ErrUnlucky
	case 's', 'w':
		residue = 1
	}
	return []modular.Image{{Prime: prime, Exponent: 1, Digits: []uint32{residue}}}, nil
}

func (f fraction) Survey(_ context.Context, prime uint32) (job.Plan, []modular.Image, error) {
	letter := f.draw()
	if letter == 's' {
		f.layout = []byte("another")
	}
	images, err := f.image(prime, letter)
	return f, images, err
}

func (fraction) ParsePlan([]byte) (job.Plan, error) { return nil, errors.ErrUnsupported }

func (f fraction) Shape() modular.Shape {
	return modular.Shape{Layout: f.layout, Sections: []modular.Section{{Groups: []int{1}}}}
}

func (fraction) Advice() modular.Advice { return modular.Advice{PrimeStep: 2, Exponent: 1} }

func (f fraction) Solve(_ context.Context, prime uint32, _ []bool) ([]modular.Image, error) {
	return f.image(prime, f.draw())
}

func (f fraction) Confirm(_ context.Context, prime uint32, residues [][]uint32) error {
	if images, _ := f.image(prime, 0); !slices.Equal(images[0].Digits, residues[0]) {
		return modular.ErrRefuted
	}
	return nil
}

func TestBadLuckNeverChangesAFraction(t *testing.T) {
	want, _ := new(big.Rat).SetString("-1234567890123456789012345678901234567891/987654321098765432109876543211")
	for _, luck := range []string{"", "s", "us.s", "..uuu.u", "..w", "..uuuuuuuuuu", "..wwwwwwwwwwww"} {
		found, err := NewDriver(nil, 1).Images(t.Context(), fraction{value: want, luck: new(luck)})
		if err != nil {
			t.Fatalf("%q: %v", luck, err)
		}
		groups, err := found.Section(t.Context(), 0)
		if err != nil || found.Shape.Layout != nil || new(big.Rat).SetFrac(groups[0].Numerators[0], groups[0].Denominator).Cmp(want) != 0 {
			t.Errorf("%q: got %v of shape %q, %v", luck, groups, found.Shape.Layout, err)
		}
	}
}

func TestAParentHearsWhyItsSubJobFailed(t *testing.T) {
	answer := new(result.Answer)
	open := func(r job.Request) (*job.Problem, error) {
		if r.Kind == "bad" {
			return nil, job.BadInput("refused")
		}
		return &job.Problem{Steps: func(context.Context, job.Driver) (job.Finish, error) { return job.Ready(answer), nil }}, nil
	}
	outcomes, err := NewDriver(open, 0).Jobs(t.Context(), job.Jobs{Requests: []job.Request{{Kind: "bad"}, {Kind: "good"}}})
	if err != nil {
		t.Fatal(err)
	}
	_, refusal := outcomes[0](t.Context())
	if got, err := outcomes[1](t.Context()); err != nil || got != answer || !errors.As(refusal, new(*job.FailedError)) || !errors.As(refusal, new(*job.InputError)) {
		t.Errorf("got %v, and %v with %v", refusal, got, err)
	}
}
