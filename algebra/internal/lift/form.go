package lift

import (
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// formIdentities follows the two linear identities, coefficient by coefficient:
//
//	U = Q'   and   form . W = T*U - deg(Q)*Q,
//
// the second of which says that the form takes the value T at each root.
type formIdentities struct {
	f                *field.Field
	form             []int64
	uCarry, dotCarry []int64
}

// maxFormWeight bounds the degree plus the sum of the form's absolute values,
// so that sums of their products with digits fit in 63 bits.
const maxFormWeight = 1 << 32

func formFits(form []int64, degree int) bool {
	weight := int64(degree)
	for _, c := range form {
		if c < -maxFormWeight || c > maxFormWeight {
			return false
		}
		weight += max(c, -c)
	}
	return weight <= maxFormWeight
}

func newFormIdentities(f *field.Field, form []int64, degree int) *formIdentities {
	return &formIdentities{f, form, make([]int64, degree), make([]int64, degree)}
}

// correct takes the carries into account in a digit of Q.
func (s *formIdentities) correct(q []uint32) {
	previous := int64(0)
	for k, carry := range s.dotCarry {
		q[k] = s.f.FromInt(int64(q[k]) - carry - previous)
		previous = s.uCarry[k]
	}
}

// derive sets a digit of U from that of Q, which has its leading 1 only at digit 0.
func (s *formIdentities) derive(u, q []uint32) {
	for k, carry := range s.uCarry {
		sum := uint64(carry)
		if k+1 < len(q) {
			sum += uint64(k+1) * uint64(q[k+1])
		}
		s.uCarry[k], u[k] = int64(sum/uint64(s.f.P)), uint32(sum%uint64(s.f.P))
	}
}

// accept carries over from a digit of Q and W, and reports whether the second
// identity holds there.
func (s *formIdentities) accept(q []uint32, w vec.Block) bool {
	for i, c := range s.form {
		if c != 0 {
			for k, digit := range w.Row(i)[:len(s.dotCarry)] {
				s.dotCarry[k] += c * int64(digit)
			}
		}
	}
	p := int64(s.f.P)
	for k, sum := range s.dotCarry {
		sum += int64(len(s.dotCarry)-k) * int64(q[k])
		if s.dotCarry[k] = sum / p; sum%p != 0 {
			return false
		}
	}
	return true
}
