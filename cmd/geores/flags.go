package main

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores/internal/job"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

// choiceFlag declares a choice, whose first word is its default.
func choiceFlag(cmd *cobra.Command, value *string, name, usage string, allowed ...string) {
	*value = allowed[0]
	cmd.Flags().Var(choice{value, allowed}, name, usage)
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp))
}

func (c choice) Set(word string) error {
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.allowed, ", "))
	}
	*c.value = word
	return nil
}

func (c choice) String() string { return *c.value }

func (c choice) Type() string { return strings.Join(c.allowed, "|") }

// optionFlag declares the flag of an option. It returns the function that gives
// its value, or nil if that is zero and was not given.
func optionFlag(cmd *cobra.Command, d job.Description) func() any {
	flags := cmd.Flags()
	var value any
	switch initial := d.Default.(type) {
	case bool:
		value = flags.Bool(d.Name, initial, d.Usage)
	case int:
		value = flags.Int(d.Name, initial, d.Usage)
	case uint64:
		value = flags.Uint64(d.Name, initial, d.Usage)
	case []string:
		value = flags.StringSlice(d.Name, initial, d.Usage)
	case string:
		if value = &initial; len(d.Choices) == 0 {
			flags.StringVar(&initial, d.Name, initial, d.Usage)
		} else {
			choiceFlag(cmd, &initial, d.Name, d.Usage, d.Choices...)
		}
	}
	return func() any {
		v := reflect.ValueOf(value).Elem()
		if v.IsZero() && !flags.Changed(d.Name) {
			return nil
		}
		if words, ok := v.Interface().([]string); ok {
			return listItems(words)
		}
		return v.Interface()
	}
}

// listItems trims the pieces of a list that was split at each comma, and joins
// again those of an item such as a[1,2] or Rational(1,3).
func listItems(pieces []string) []string {
	items, depth := []string{}, 0
	for _, piece := range pieces {
		if piece = strings.TrimSpace(piece); depth > 0 {
			items[len(items)-1] += "," + piece
		} else {
			items = append(items, piece)
		}
		depth += strings.Count(piece, "[") + strings.Count(piece, "(") - strings.Count(piece, "]") - strings.Count(piece, ")")
	}
	return items
}

// takesExpression annotates a command with an operand that is no file.
const takesExpression = "expression"

// shieldExpression keeps such an operand that starts with a minus sign
// from being taken for flags, by a space before it.
func shieldExpression(root *cobra.Command, args []string) []string {
	cmd, _, err := root.Find(args)
	if err != nil || cmd.Annotations[takesExpression] == "" {
		return args
	}
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if name, long := strings.CutPrefix(args[i], "--"); long {
			if flag := cmd.Flags().Lookup(name); flag != nil && flag.NoOptDefVal == "" {
				i++ // past its value
			}
		} else if args[i] == "-o" {
			i++
		} else if strings.HasPrefix(args[i], "-") && args[i] != "-" && args[i] != "-h" {
			args[i] = " " + args[i]
		}
	}
	return args
}

// A byteSize is a flag such as 512M, 1.5GB or 2GiB. Each unit is 1024 of the last.
type byteSize int64

func (s *byteSize) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	shift := 0
	if at := strings.IndexAny(number, "KMGT"); at >= 0 && at == len(number)-1 {
		number, shift = number[:at], 10*(1+strings.IndexByte("KMGT", number[at]))
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if value = math.Ceil(math.Ldexp(value, shift)); err != nil || !(value >= 0 && value < math.MaxInt64) {
		return errors.New("give a size such as 500M or 8G")
	}
	*s = byteSize(value)
	return nil
}

func (s *byteSize) String() string { return strconv.FormatInt(int64(*s), 10) }

func (s *byteSize) Type() string { return "SIZE" }
