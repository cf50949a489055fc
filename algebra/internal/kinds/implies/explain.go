package implies

import (
	"context"
	"strings"

	"github.com/geores/geores/algebra/internal/irreducible"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

var explain = job.Option[bool]{Name: "explain", Usage: "list the irreducible components on which it holds, and those on which it fails"}

// explained puts the question to the system, and then to each of its components.
func explained(in *kind.Input) job.Steps {
	question := expression.With(nil, expression.Of(in.Options))
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		first, err := d.Jobs(ctx, job.Jobs{Name: "decomposing", Requests: []job.Request{in.Sub(in.Kind, question), in.Sub("components", nil)}})
		if err != nil {
			return nil, err
		}
		variety, err := job.ResultOf[*result.Variety](ctx, first[1])
		if err != nil {
			return nil, err
		}
		each := job.Jobs{Name: "testing the components"}
		for _, c := range variety.Components {
			text, err := irreducible.Text(ctx, in.Systems[0], c.Equations)
			if err != nil {
				return nil, err
			}
			each.Requests = append(each.Requests, withValues(in, in.SubOn(in.Kind, text, question)))
		}
		var verdicts []job.Outcome
		if len(each.Requests) > 0 {
			verdicts, err = d.Jobs(ctx, each)
		}
		return func(ctx context.Context) (result.Result, error) {
			whole, err := job.ResultOf[*result.Implication](ctx, first[0])
			if err != nil {
				return nil, err
			}
			answer := *whole
			answer.Explanation = new(result.Explanation)
			for i, outcome := range verdicts {
				verdict, err := job.ResultOf[*result.Implication](ctx, outcome)
				if err != nil {
					return nil, err
				}
				side := &answer.Explanation.Fails
				if verdict.Holds {
					side = &answer.Explanation.Holds
				}
				*side = append(*side, variety.Components[i])
			}
			return &answer, nil
		}, err
	}
}

// withValues gives a question on a component the values that its expression may
// need. A value must be for a symbol of the text, so each gets an equation 0 = 0.
func withValues(in *kind.Input, request job.Request) job.Request {
	for _, pair := range kind.Values.Of(in.Options) {
		name, _, _ := strings.Cut(pair, "=")
		request.Inputs[0].Text = append(request.Inputs[0].Text, ",0*"+name+"\n"...)
		request.Options[kind.Values.Name] = in.Options[kind.Values.Name]
	}
	return request
}
