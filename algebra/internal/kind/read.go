package kind

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/system"
)

// Values gives symbols their values, before anything else is done.
var Values = job.Option[[]string]{Name: "values", Usage: "put numbers in for symbols, as `A=1/2,B=0.3`"}

// Read returns the inputs of a request, one or two, in the same variables. The
// symbols that are left open are parameters.
func Read(request job.Request, open ...string) (systems []*system.System, err error) {
	values, err := parseValues(Values.Of(request.Options))
	if err != nil {
		return nil, err
	}
	unused := maps.Clone(values)
	for _, input := range request.Inputs {
		reading, own := reading(request.Options), map[string]*big.Rat{}
		if len(values) > 0 {
			occurs := system.NamesIn(input.Text)
			for name, value := range values {
				if occurs(name) != "" {
					own[name] = value
					delete(unused, name)
				}
			}
		}
		for _, name := range slices.Concat(reading.Variables, reading.Parameters) {
			if values[name] != nil {
				return nil, fmt.Errorf("%.40q has a value, so it is no unknown or parameter; leave it out of one list", name)
			}
		}
		reading.Parameters = slices.Concat(reading.Parameters, open, slices.Sorted(maps.Keys(own)))
		s, err := reading.Read(input.Name, input.Text)
		if err == nil {
			s, err = s.With(own)
		}
		if err != nil {
			return nil, err
		}
		systems = append(systems, s)
	}
	if len(unused) > 0 {
		return nil, fmt.Errorf("there is a value for %.40q, which is no symbol of the system", slices.Min(slices.Collect(maps.Keys(unused))))
	}
	if len(systems) == 2 {
		systems[0], systems[1], err = system.Align(systems[0], systems[1])
	}
	return systems, err
}

// ReadExpression reads a polynomial in the variables of ring, with the request's
// values in place of their symbols.
func (in *Input) ReadExpression(ring *system.System, name, text string) (*system.System, error) {
	values, err := parseValues(Values.Of(in.Options))
	if err != nil {
		return nil, err
	}
	return ring.ReadExpression(name, []byte(text), values)
}

func parseValues(pairs []string) (map[string]*big.Rat, error) {
	values := map[string]*big.Rat{}
	for _, pair := range pairs {
		name, text, ok := strings.Cut(pair, "=")
		if name = strings.TrimSpace(name); !ok {
			return nil, fmt.Errorf("give each value as NAME=NUMBER, with a decimal point, not as %.40q", pair)
		} else if values[name] != nil {
			return nil, fmt.Errorf("there are two values for %.40q", name)
		}
		var err error
		if values[name], err = system.ReadNumber(name, []byte(text)); err != nil {
			return nil, fmt.Errorf("the value of %.40q must be a finite rational number, not %.40q", name, text)
		}
	}
	return values, nil
}
