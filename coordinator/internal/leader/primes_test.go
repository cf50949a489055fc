package leader_test

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"sync/atomic"
	"testing"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
)

var lifts = []string{"auto", "off"}

func TestUnluckyPrimes(t *testing.T) {
	// All are 1 modulo 2^21, so that they are lifted.
	const p, good1, good2 = 998244353, 1004535809, 985661441
	other := [2]*big.Int{big.NewInt(3), new(big.Int).Lsh(big.NewInt(1), 400)} // so that many digits are needed
	denominator := product(small(1, 2), other)
	denominator.text += fmt.Sprintf("(y - x^2 - 1)/%d\n", p)
	for name, s := range map[string]system{
		"loses a root":          product(small(p, 1), small(1, 2), other),
		"merges two roots":      product(small(1, 5), small(1, 5+p), other),
		"divides a denominator": denominator,
		"makes a curve":         {fmt.Sprintf("%d*%s", p, product(small(1, 2), other).text), product(small(1, 2), other).q},
	} {
		for when, primes := range map[string][]uint32{"first": {p}, "second": {good1, p}, "later": {good1, good2, p}} {
			for _, lift := range lifts {
				t.Run(fmt.Sprint(name, "/", when, "/lift ", lift), func(t *testing.T) {
					r := newRig(t, 1, schedule.Policy{Primes: primes})
					r.hire(runner.Config{Name: "w"})
					r.expect(r.submit("", s, lift, wire.Terms{}), s)
				})
			}
		}
	}
}

func TestSmallPrimes(t *testing.T) {
	primes := []uint32{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43}
	s := product(small(6, 1), small(1, 2), small(35, 11), small(1, 1001))
	for _, first := range [][]uint32{nil, {998244353, 1004535809}} {
		for _, lift := range lifts {
			t.Run(fmt.Sprint(len(first), " large ones first/lift ", lift), func(t *testing.T) {
				r := newRig(t, 1, schedule.Policy{Primes: append(first, primes...)})
				r.hire(runner.Config{Name: "w", Slots: 2})
				r.expect(r.submit("", s, lift, wire.Terms{}), s)
			})
		}
	}
}

// corrupt changes the highest digit of an image's last coefficient.
func corrupt(image modular.Image) {
	last := &image.Digits[len(image.Digits)-1]
	*last = (*last + 1) % image.Prime
}

func TestOneCorruptImage(t *testing.T) {
	s := tall(3, 500)
	for _, kind := range []wire.Kind{wire.Survey, wire.Gather} {
		for _, lift := range lifts {
			t.Run(fmt.Sprint(kind, "/lift ", lift), func(t *testing.T) {
				r := newRig(t, 1, schedule.Policy{})
				var done atomic.Bool
				r.hire(runner.Config{Name: "w", Inspect: func(_ context.Context, task wire.Task, image modular.Image) {
					if task.Kind == kind && !done.Swap(true) {
						corrupt(image)
					}
				}})
				if r.expect(r.submit("", s, lift, wire.Terms{}), s); !done.Load() {
					t.Error("no image was corrupted")
				}
			})
		}
	}
}

func TestLiarIsNamedAndSetAside(t *testing.T) {
	s := tall(3, 500)
	for _, lift := range lifts {
		t.Run("lift "+lift, func(t *testing.T) {
			r := newRig(t, 1, schedule.Policy{})
			// The liar is alone until one of its batches is in.
			var first wire.TaskID
			g := newGate("job", wire.Gather)
			r.hire(runner.Config{Name: "liar", Inspect: func(ctx context.Context, task wire.Task, image modular.Image) {
				if task.Kind == wire.Survey {
					return
				}
				if first = cmp.Or(first, task.ID); task.ID != first {
					g.inspect(ctx, task, image)
				}
				corrupt(image)
			}})
			r.submit("job", s, lift, wire.Terms{})
			r.reach(g)
			r.hire(runner.Config{Name: "honest-1"})
			r.hire(runner.Config{Name: "honest-2"})
			r.until("all have joined", func() bool { return len(r.status().Workers) == 3 })
			close(g.open)
			r.expect("job", s)
			for _, w := range r.status().Workers {
				if (w.SetAside != "") != (w.Name == "liar") {
					t.Errorf("worker %s is set aside for %q", w.Name, w.SetAside)
				}
			}
		})
	}
}
