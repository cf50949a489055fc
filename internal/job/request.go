package job

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vmihailenco/msgpack/v5"
)

// A Request is all that a job's result depends on. It is plain data.
type Request struct {
	// Kind names the result, as its command does. Empty means the first in the table.
	Kind    string
	Inputs  []Input
	Options Options
}

// An Input is a text, as a rule that of a system, and the name that messages give it.
type Input struct {
	Name string
	Text []byte
}

// Options holds the options that are set, by the names of their flags. See
// [Option] for the values. None is ever dropped: Spec.Check refuses the unknown.
type Options map[string]any

// firstOptions are the keys, in order, that version 1 of the protocol has for
// its options. A job in a data folder is found again by the bytes of its request.
var firstOptions = []string{
	"Engine", "Lift", "Seed", "Form", "Roots", "Precision", "Certify", "Local", "RUR", "Matrices", "Order", "Eliminate", "Expression",
}

// EncodeMsgpack gives equal options equal bytes.
func (o Options) EncodeMsgpack(e *msgpack.Encoder) error {
	rank := func(name string) uint {
		return uint(slices.IndexFunc(firstOptions, func(key string) bool { return strings.ToLower(key) == name }))
	}
	names := slices.SortedFunc(maps.Keys(o), func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b)) })
	err := e.EncodeMapLen(len(names))
	for _, name := range names {
		key := name
		if i := rank(name); i < uint(len(firstOptions)) {
			key = firstOptions[i]
		}
		err = cmp.Or(err, e.EncodeString(key), e.Encode(o[name]))
	}
	return err
}

// DecodeMsgpack leaves the types of the values to Spec.Check.
func (o *Options) DecodeMsgpack(d *msgpack.Decoder) error {
	values, err := d.DecodeMap()
	*o = make(Options, len(values))
	for key, value := range values {
		(*o)[strings.ToLower(key)] = value
	}
	return err
}
