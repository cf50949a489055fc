package posed

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/geores/geores/internal/result"
)

func around(x float64) result.Interval {
	r := math.Abs(x) * 0x1p-30
	return result.Interval{Low: new(big.Rat).SetFloat64(x - r), High: new(big.Rat).SetFloat64(x + r)}
}

func TestAnglesAgreeWithFloatingPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	points := [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1e-200}, {-1, -1e-5}}
	for range 200 {
		sin, cos := math.Sincos(7 * rng.Float64())
		points = append(points, [2]float64{cos, sin})
	}
	for _, p := range points {
		x, want := angle(around(p[0]), around(p[1]), 30), math.Atan2(p[1], p[0])
		low, _ := x.Low.Float64()
		high, _ := x.High.Float64()
		if low > want || want > high || high-low > math.Abs(want)*0x1p-27 {
			t.Errorf("%v: [%v, %v] for %v", p, low, high, want)
		}
	}
}

func TestPi(t *testing.T) {
	const pi = "3.14159265358979323846264338327950288419716939937511"
	if x := angle(around(-1), result.Zero(), 200); x.Low.FloatString(50) != pi || x.High.FloatString(50) != pi {
		t.Errorf("got %s", x.Low.FloatString(50))
	}
}
