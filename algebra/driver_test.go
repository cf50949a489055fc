package algebra

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/direct"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// primes yields, from the top down, those that suit any survey.
func primes() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for p := uint32(1<<30 - modular.SurveyStep + 1); p > modular.SurveyStep; p -= modular.SurveyStep {
			if field.IsPrime(p) && !yield(p) {
				return
			}
		}
	}
}

var zero, one = big.NewInt(0), big.NewInt(1)

// An outcome has the fields of the results of several kinds.
type outcome struct {
	result.Answer
	Basis []result.Polynomial
	Sets  [][]result.Polynomial
	Holds bool
}

// run is the life of a job, with its images gathered in the plainest way.
func run(ctx context.Context, request Request) (*outcome, error) {
	p, err := Open(request)
	if err != nil {
		return nil, err
	}
	finish, err := p.Steps(ctx, plainDriver{direct.NewDriver(Open, p.Seed)})
	if err != nil {
		return nil, err
	}
	found, err := finish(ctx)
	o := new(outcome)
	switch r := found.(type) {
	case *result.Answer:
		o.Answer = *r
	case *result.Basis:
		o.Variables, o.Characteristic, o.Basis = r.Variables, r.Characteristic, r.Polynomials
	case *result.Decomposition:
		o.Variables, o.Characteristic, o.Sets = r.Variables, r.Characteristic, r.Sets
	case *result.Implication:
		if o.Holds = r.Holds; r.Counterexample != nil {
			o.Components = []result.Component{*r.Counterexample}
		}
	}
	return o, err
}

// A plainDriver passes each plan through its encoding, as happens between machines.
type plainDriver struct{ job.Driver }

func (plainDriver) Images(ctx context.Context, p job.Images) (*job.Reconstruction, error) {
	next, stop := iter.Pull(primes())
	defer stop()
	prime := func() uint32 { p, _ := next(); return p }
	plan, images, err := p.Survey(ctx, prime())
	if err != nil {
		return nil, err
	}
	if !plan.Advice().Conclusive {
		if second, _, err := p.Survey(ctx, prime()); err != nil || !second.Shape().Equal(plan.Shape()) {
			return nil, errors.Join(errors.New("two surveys disagree"), err)
		}
	}
	data, _ := plan.MarshalBinary()
	if plan, err = p.ParsePlan(data); err != nil {
		return nil, err
	}
	if plan.Advice().Final {
		return &job.Reconstruction{Shape: plan.Shape(), Section: func(_ context.Context, s int) ([]modular.Fractions, error) {
			return plan.Shape().Sections[s].Fractions(images[s].Digits), nil
		}}, nil
	}
	return gather(ctx, plan, images, prime)
}

// gather doubles the number of primes until the result is confirmed.
func gather(ctx context.Context, plan job.Plan, images []modular.Image, prime func() uint32) (*job.Reconstruction, error) {
	const exponent, mostPrimes = 6, 256
	sums := make([]remainders, len(images))
	for count := 1; count <= mostPrimes; count++ {
		for i, start := range images {
			image, err := plan.Lift(ctx, start, exponent, nil)
			if err != nil {
				return nil, err
			}
			sums[i].add(image)
		}
		if count&(count-1) == 0 {
			f := field.New(prime())
			sections, residues := make([][]modular.Fractions, len(sums)), make([][]uint32, len(sums))
			for i, sum := range sums {
				sections[i], residues[i] = sum.reconstruct(plan.Shape().Sections[i], f)
			}
			if err := plan.Confirm(ctx, f.P, residues); err == nil {
				return &job.Reconstruction{Shape: plan.Shape(), Section: func(_ context.Context, s int) ([]modular.Fractions, error) { return sections[s], nil }}, nil
			} else if !errors.Is(err, modular.ErrRefuted) {
				return nil, err
			}
		}
		var err error
		if images, err = plan.Solve(ctx, prime(), nil); err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the result is never confirmed")
}

type remainders struct {
	modulus *big.Int
	values  []*big.Int
}

func (r *remainders) add(image modular.Image) {
	if r.modulus == nil {
		r.modulus, r.values = one, slices.Repeat([]*big.Int{zero}, image.Len())
	}
	prime := big.NewInt(int64(image.Prime))
	power := new(big.Int).Exp(prime, big.NewInt(int64(image.Exponent)), nil)
	inverse := new(big.Int).ModInverse(r.modulus, power)
	for i, old := range r.values {
		x := new(big.Int)
		for j := image.Exponent - 1; j >= 0; j-- {
			x.Add(x.Mul(x, prime), big.NewInt(int64(image.Digit(j)[i])))
		}
		x.Mod(x.Mul(x.Sub(x, old), inverse), power)
		r.values[i] = x.Add(x.Mul(x, r.modulus), old)
	}
	r.modulus = product(r.modulus, power)
}

// reconstruct gives each group a denominator that is not the least, as it may.
func (r remainders) reconstruct(section modular.Section, f *field.Field) (groups []modular.Fractions, residues []uint32) {
	values := r.values
	for i, length := range section.Groups {
		group, fractions := modular.Fractions{Denominator: big.NewInt(int64(1 + i%3))}, make([]*big.Rat, length)
		for j := range fractions {
			fractions[j] = smallFraction(values[j], r.modulus)
			residue, _ := f.FromRat(fractions[j])
			residues = append(residues, residue)
			group.Denominator = product(group.Denominator, new(big.Rat).SetFrac(group.Denominator, fractions[j].Denom()).Denom())
		}
		for _, x := range fractions {
			group.Numerators = append(group.Numerators, new(big.Int).Quo(product(x.Num(), group.Denominator), x.Denom()))
		}
		groups, values = append(groups, group), values[length:]
	}
	return groups, residues
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func smallFraction(x, modulus *big.Int) *big.Rat {
	a, b, u, v := modulus, x, zero, one
	for 2*b.BitLen() >= modulus.BitLen() {
		q, r := new(big.Int).QuoRem(a, b, new(big.Int))
		a, b, u, v = b, r, v, q.Sub(u, q.Mul(q, v))
	}
	return new(big.Rat).SetFrac(b, v)
}

// request makes one of systems written as "x,y; 0; f, g".
func request(kind string, options Options, systems ...string) Request {
	r := Request{Kind: kind, Options: options}
	for i, text := range systems {
		r.Inputs = append(r.Inputs, Input{Name: fmt.Sprint("system", i), Text: []byte(strings.ReplaceAll(text, ";", "\n") + "\n")})
	}
	return r
}

// answer returns the result, after checking that both engines give the same bytes.
func answer(t *testing.T, name string, options Options, systems ...string) *outcome {
	t.Helper()
	var first *outcome
	for _, engine := range []string{"f4", "kronecker"} {
		options = kind.Engine.With(options, engine)
		result, err := run(t.Context(), request(name, options, systems...))
		if err != nil {
			t.Fatalf("%s %q by %s: %v", name, systems, engine, err)
		}
		if first == nil {
			first = result
		} else if !sameBytes(first, result) {
			t.Fatalf("%s %q: the engines differ:\n%+v\n%+v", name, systems, first, result)
		}
	}
	return first
}

func sameBytes(a, b *outcome) bool {
	x, err := json.Marshal(a)
	y, _ := json.Marshal(b)
	return err == nil && slices.Equal(x, y)
}

// census lists the components as dimension/multiplicity:degree.
func census(r *outcome) string {
	var entries []string
	for _, c := range r.Components {
		entries = append(entries, fmt.Sprintf("%d/%d:%d", c.Dimension, c.Multiplicity, c.Degree()))
	}
	return strings.Join(entries, " ")
}

func expect(t *testing.T, what string, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}
