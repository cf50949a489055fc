package irreducible

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

func integers(values ...int64) []*big.Int { return zpoly.FromWords(values) }

// The points are x = 7/(5 q'(T)) over the roots of q = 3 T^2 - 11, whose discriminant is 132.
func TestBadPrimesGiveNoImage(t *testing.T) {
	part := &result.Component{Form: integers(1), Q: integers(-11, 0, 3), W: [][]*big.Int{integers(7)}, Denominators: integers(5)}
	for _, p := range []uint32{2, 3, 5, 11} {
		if _, err := reduced(field.New(p), part); !errors.Is(err, modular.ErrUnlucky) {
			t.Errorf("modulo %d: error %v", p, err)
		}
	}
	// Modulo 13, -11/3 is 5 and 7/15 is 10.
	if r, err := reduced(field.New(13), part); err != nil || fmt.Sprint(r.Q, r.W) != "[5 0 1] [[10]]" {
		t.Errorf("image %v %v, error %v", r.Q, r.W, err)
	}
}

// The outputs of pieces are stored with their jobs.
func TestMembersKeepTheirBytes(t *testing.T) {
	m := member{part: 1, dimension: 2, degree: 1, factor: integers(-3, 1), whole: true, prime: []byte("x")}
	data := codec.Encode(func(c *codec.Codec) { codeMember(c, &m) })
	if got := fmt.Sprintf("%x", data); got != "0102040204020203000201020278" {
		t.Errorf("bytes %s", got)
	}
	var read member
	if err := codec.Decode(data, func(c *codec.Codec) { codeMember(c, &read) }); err != nil || fmt.Sprint(read.factor, " ", string(read.prime)) != "[-3 1] x" {
		t.Errorf("read %v, error %v", read, err)
	}
}
