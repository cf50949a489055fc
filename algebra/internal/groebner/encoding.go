package groebner

import (
	"encoding/binary"
	"errors"

	"github.com/geores/geores/algebra/internal/f4"
)

// recipeVersion opens an encoded recipe. Three lists of signed varints follow,
// each after its length: the header with the shape, the variables kept and the
// form. The trace takes the rest.
const recipeVersion = 1

// headerLength counts the variables, the dimension, the route and the work.
const headerLength = 4

var errRecipe = errors.New("the recipe is damaged, or from another version of geores")

// MarshalBinary returns the recipe in the form that ParseRecipe reads.
func (r *Recipe) MarshalBinary() ([]byte, error) {
	header := []int64{int64(r.variables), int64(r.dimension), int64(r.route), r.work}
	for _, part := range r.shape {
		header = append(header, int64(part.multiplicity), int64(part.points))
	}
	trace, err := r.trace.MarshalBinary()
	if err != nil {
		return nil, err
	}
	data := appendList([]byte{recipeVersion}, header)
	return append(appendList(appendList(data, r.kept), r.form), trace...), nil
}

// ParseRecipe reads a marshalled recipe.
func ParseRecipe(data []byte) (*Recipe, error) {
	if len(data) == 0 || data[0] != recipeVersion {
		return nil, errRecipe
	}
	header, data := readList[int64](data[1:])
	kept, data := readList[int](data)
	form, data := readList[int64](data)
	if data == nil || len(header) < headerLength || len(header)%2 != 0 {
		return nil, errRecipe
	}
	r := &Recipe{
		variables: int(header[0]), dimension: int(header[1]), route: route(header[2]), work: header[3],
		kept: kept, form: form, shortcut: new(shortcut),
	}
	for rest := header[headerLength:]; len(rest) > 0; rest = rest[2:] {
		r.shape = append(r.shape, partShape{int(rest[0]), int(rest[1])})
	}
	if r.dimension < -1 || r.dimension > r.variables || r.route < byLastVariable || r.route > bySplitting {
		return nil, errRecipe
	}
	var err error
	if r.trace, err = f4.ParseTrace(data); err != nil {
		return nil, err
	}
	return r, nil
}

func appendList[T int | int64](data []byte, list []T) []byte {
	data = binary.AppendUvarint(data, uint64(len(list)))
	for _, x := range list {
		data = binary.AppendVarint(data, int64(x))
	}
	return data
}

// readList returns a list and what follows it, which is nil after a fault.
func readList[T int | int64](data []byte) (list []T, rest []byte) {
	length, size := binary.Uvarint(data)
	if size <= 0 {
		return nil, nil
	}
	for data = data[size:]; length > 0; length-- {
		x, size := binary.Varint(data)
		if size <= 0 {
			return nil, nil
		}
		list, data = append(list, T(x)), data[size:]
	}
	return list, data
}
