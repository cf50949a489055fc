package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
)

// A choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	allowed []string
}

// choiceFlag declares a choice, whose first word is its default.
func choiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, allowed ...T) {
	c := choice[T]{value: value}
	for _, word := range allowed {
		c.allowed = append(c.allowed, string(word))
	}
	*value = allowed[0]
	cmd.Flags().Var(c, name, usage)
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.allowed, cobra.ShellCompDirectiveNoFileComp))
}

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.allowed, ", "))
	}
	*c.value = T(word)
	return nil
}

func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Type() string { return strings.Join(c.allowed, "|") }

// shieldExpression keeps an operand of implies that starts with a minus sign
// from being taken for flags, by a space before it.
func shieldExpression(root *cobra.Command, args []string) []string {
	cmd, _, err := root.Find(args)
	if err != nil || cmd.Name() != string(geores.KindImplies) {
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
