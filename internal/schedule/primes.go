package schedule

import "github.com/geores/geores/internal/crt"

// A source names one of a job's sequences of primes. Each purpose has its own,
// so that the primes of the surveys, and with them the plan, do not depend on
// how many the other tasks have drawn meanwhile.
type source struct {
	purpose purpose
	step    uint32
}

type purpose uint64

const (
	forImages purpose = iota
	forSurveys
	forChecks
)

// primes draws those that a job has not used.
type primes struct {
	used    map[uint32]bool
	noted   int // of the ledger's list
	cursors map[source]*cursor
}

type cursor struct {
	sequence *crt.Primes
	next     int
}

// draw returns a prime from a source, or the next forced one if it is not for a check.
func (j *job) draw(forced []uint32, from source) uint32 {
	p := &j.primes
	if p.used == nil {
		p.used, p.cursors = map[uint32]bool{}, map[source]*cursor{}
	}
	for p.noted = min(p.noted, len(j.Primes)); p.noted < len(j.Primes); p.noted++ {
		p.used[j.Primes[p.noted]] = true
	}
	for _, prime := range forced {
		if from.purpose != forChecks && !p.used[prime] {
			p.used[prime] = true
			return prime
		}
	}
	c := p.cursors[from]
	if c == nil {
		c = &cursor{sequence: crt.NewPrimes(j.Seed, from.step)}
		if from.purpose != forImages {
			c.sequence = crt.NewCheckPrimes(j.Seed + uint64(from.purpose))
		}
		p.cursors[from] = c
	}
	for {
		prime := c.sequence.At(c.next)
		if c.next++; !p.used[prime] || prime == 0 { // zero, past the end, fails the task
			p.used[prime] = true
			return prime
		}
	}
}
