package job

import (
	"slices"
	"strings"
)

// firstKinds are those that every worker knows, as it does firstOptions: version 1
// of the protocol had no way to ask. The list never changes.
var firstKinds = []string{"", "solve", "groebner", "triangular", "implies", "union", "intersect", "minus"}

// Words names kinds and their options, as a worker announces them.
func Words(specs []Spec) (words []string) {
	for _, spec := range specs {
		words = append(words, spec.Name)
		for _, flag := range spec.Options {
			words = append(words, "--"+flag.Describe().Name)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// Needs returns the Words that a worker must have announced to be given the requests.
func Needs(requests ...Request) (words []string) {
	for _, r := range requests {
		if !slices.Contains(firstKinds, r.Kind) {
			words = append(words, r.Kind)
		}
		for name := range r.Options {
			if !slices.ContainsFunc(firstOptions, func(key string) bool { return strings.EqualFold(key, name) }) {
				words = append(words, "--"+name)
			}
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}
