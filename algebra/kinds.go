package algebra

import (
	"slices"
	"strings"

	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/kinds/chains"
	"github.com/geores/geores/algebra/internal/kinds/components"
	"github.com/geores/geores/algebra/internal/kinds/each"
	"github.com/geores/geores/algebra/internal/kinds/galois"
	"github.com/geores/geores/algebra/internal/kinds/groebner"
	"github.com/geores/geores/algebra/internal/kinds/implies"
	"github.com/geores/geores/algebra/internal/kinds/parameters"
	"github.com/geores/geores/algebra/internal/kinds/points"
	"github.com/geores/geores/algebra/internal/kinds/realset"
	"github.com/geores/geores/algebra/internal/kinds/resultants"
	"github.com/geores/geores/algebra/internal/kinds/sets"
	"github.com/geores/geores/algebra/internal/kinds/solve"
	"github.com/geores/geores/algebra/internal/kinds/triangular"
	"github.com/geores/geores/internal/job"
)

// table lists the kinds, the default first. A variant follows the kind that it varies.
var table = []kind.Kind{
	solve.Kind,
	parameters.Kind,
	each.Kind,
	points.Kind,
	groebner.Kind,
	triangular.Kind,
	components.Kind,
	chains.Kind,
	implies.Kind,
	sets.Union,
	sets.Intersect,
	sets.Minus,
	galois.Kind,
	resultants.Resultant,
	resultants.Discriminant,
	resultants.Chow,
	realset.Kind,
}

// A Spec describes a kind: its name, help, inputs and options.
type Spec = job.Spec

// Kinds describes every kind, the default first.
func Kinds() []Spec {
	var specs []Spec
	for _, k := range table {
		if k.When == nil {
			specs = append(specs, merged(k))
		}
	}
	return specs
}

// merged returns the description of a kind together with its variants.
func merged(base kind.Kind) Spec {
	spec := base.Spec
	for _, k := range table {
		if k.Name == base.Name && k.When != nil {
			spec.Options = withFlags(spec.Options, k.Options)
			spec.Long = strings.TrimSpace(spec.Long + "\n\n" + k.Long)
			spec.Example = strings.TrimRight(spec.Example+"\n"+k.Example, "\n")
		}
	}
	spec.Options = withFlags(spec.Options, kind.Common)
	return spec
}

// withFlags appends those of more whose names are new.
func withFlags(flags, more []job.Flag) []job.Flag {
	flags = slices.Clip(flags)
	for _, flag := range more {
		if !slices.ContainsFunc(flags, func(known job.Flag) bool { return known.Describe().Name == flag.Describe().Name }) {
			flags = append(flags, flag)
		}
	}
	return flags
}
