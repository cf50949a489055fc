// Package sets has the kinds that combine the solution sets of two systems.
package sets

import (
	"github.com/geores/geores/algebra/internal/answer"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/system"
)

// Each of these gives a *result.Answer.
var (
	Union = operation("union", "Describe the points that solve either of two systems",
		"Describe the points that solve A or B.", "examples/circle.txt examples/tangent.txt",
		func(a, b *system.System) locus.Locus { return locus.Locus{{System: a}, {System: b}} })
	Intersect = operation("intersect", "Describe the points that solve both of two systems",
		"Describe the points that solve both A and B.", "examples/circle.txt examples/axes.txt",
		func(a, b *system.System) locus.Locus { return locus.Locus{{System: a.Join(b)}} })
	Minus = operation("minus", "Describe the points that solve one system but not another",
		"Describe the Zariski closure of the points that solve A but not B.", "examples/tangent.txt examples/axes.txt",
		locus.Difference)
)

func operation(name, short, long, operands string, combine func(a, b *system.System) locus.Locus) kind.Kind {
	return kind.Kind{
		Spec: job.Spec{
			Name: name, Inputs: []string{"A", "B"}, Roots: true, Options: answer.Options,
			Short: short, Example: "  geores " + name + " " + operands,
			Long: long + `

Variables are matched by name: those of A come first, then the new ones of B.
The answer is like that of solve, with every multiplicity 1.`,
		},
		Open: func(in *kind.Input) (job.Steps, error) {
			p, err := in.Images(combine(in.Systems[0], in.Systems[1]), images.AsSet)
			if err != nil {
				return nil, err
			}
			return answer.Steps(in, p, nil), nil
		},
	}
}
