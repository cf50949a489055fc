package kind

import (
	"fmt"
	"math/big"

	"github.com/geores/geores/algebra/internal/boxes"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// Common lists the options of every kind.
var Common = []job.Flag{Variables, Values, Imaginary, Engine, Lift, Seed}

// The options that say how to read the systems. Only some kinds list Parameters.
var (
	Variables  = job.Option[[]string]{Name: "variables", Usage: "declare the unknowns and their order, as `X,Y`"}
	Imaginary  = job.Option[string]{Name: "imaginary", Usage: "read `NAME` as the imaginary unit"}
	Parameters = job.Option[[]string]{Name: "parameters", Usage: "give the result in terms of the symbols `A,B`"}
)

// reading returns the reader's options among those of a request.
func reading(options job.Options) system.Options {
	return system.Options{Variables: Variables.Of(options), Parameters: Parameters.Of(options), Imaginary: Imaginary.Of(options)}
}

// The options that say how to compute.
var (
	Engine = job.Option[string]{Name: "engine", Usage: "the algorithm modulo a prime", Choices: []string{locus.Auto, locus.Kronecker, locus.F4}}
	Lift   = job.Option[string]{Name: "lift", Usage: "off uses many primes in place of a power of one", Choices: []string{"auto", "off"}}
	Seed   = job.Option[uint64]{Name: "seed", Usage: "fix the random choices by `N` (default: derived from the system)"}
)

// The options of the kinds that give points.
var (
	Roots = job.Option[string]{
		Name: "roots", Usage: "the solutions to enclose in boxes",
		Choices: []string{string(result.RealRoots), string(result.AllRoots), string(result.NoRoots)},
	}
	Precision = job.Option[int]{
		Name: "precision", Usage: "the relative width of the boxes, in `BITS`", Default: result.DefaultPrecision,
		Check: func(bits int) error {
			if bits < 1 || bits > boxes.MaxPrecision {
				return fmt.Errorf("the precision must be from 1 to %d bits, not %d", boxes.MaxPrecision, bits)
			}
			return nil
		},
	}
	Certify = job.Option[bool]{Name: "certify", Usage: "prove over Q that every point listed is a solution"}
	Form    = job.Option[[]string]{Name: "form", Usage: "the separating linear form, as integers `C1,..,CN`"}
)

// Eliminate names variables.
var Eliminate = job.Option[[]string]{Name: "eliminate", Usage: "eliminate the variables `X,Y`"}

// Images returns the modular computation of a locus, as the options ask for it.
func (in *Input) Images(l locus.Locus, points images.Points) (*images.Problem, error) {
	first := in.Systems[0]
	form, err := parseForm(Form.Of(in.Options), len(first.Variables))
	return &images.Problem{
		Setting: locus.Setting{
			Locus: l, Variables: first.Variables, Characteristic: first.Characteristic, Engine: Engine.Of(in.Options), Seed: in.Seed(),
		},
		Identity: in.identity(), Guide: in.Guide, Points: points, Form: form, NoLift: Lift.Of(in.Options) == "off",
	}, err
}

// parseForm reads the user's form in n variables; it is nil if there is none.
func parseForm(texts []string, n int) ([]*big.Int, error) {
	if len(texts) == 0 {
		return nil, nil
	}
	if len(texts) != n {
		return nil, fmt.Errorf("the form has %d coefficient(s), but there are %d variable(s)", len(texts), n)
	}
	form := make([]*big.Int, n)
	for i, text := range texts {
		var ok bool
		if form[i], ok = new(big.Int).SetString(text, 10); !ok {
			return nil, fmt.Errorf("the form's coefficient %q is not an integer", text)
		}
	}
	return form, nil
}
