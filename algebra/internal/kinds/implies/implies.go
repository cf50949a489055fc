// Package implies is the kind that tests membership in the radical: it looks for
// the solutions at which an expression does not vanish.
package implies

import (
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.Implication.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "implies", Inputs: []string{"FILE"},
		Short: "Tell whether an expression vanishes on every solution",
		Long: `Print true if the expression, or equation, holds on every complex solution of
the system, and else false. The JSON gives a counterexample.`,
		Example: "  geores implies examples/parallelogram.txt '2x = a + b'",
		Options: []job.Flag{expression, explain},
	},
	Open: open,
}

var expression = job.Option[string]{Name: "expression", Operand: "EXPRESSION"}

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	conclusion, err := in.ReadExpression(s, expression.Name, expression.Of(in.Options))
	if err != nil {
		return nil, err
	}
	in.Systems = append(in.Systems, conclusion)
	if explain.Of(in.Options) {
		return explained(in), nil
	}
	p, err := in.Images(locus.Difference(s, conclusion), images.TopStratum)
	if err != nil {
		return nil, err
	}
	return p.Steps(func(failures *images.Description) result.Result {
		i := &result.Implication{Variables: s.Variables, Characteristic: s.Characteristic, Holds: failures.Dimension < 0, Evidence: result.Likely()}
		if len(failures.Components) > 0 && !failures.Components[0].Bare() {
			i.Counterexample = new(failures.Components[0])
		}
		return i
	}), nil
}
