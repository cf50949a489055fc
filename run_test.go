package geores_test

import (
	"runtime"
	"testing"

	"github.com/geores/geores"
)

func solveQuadrics(t testing.TB) {
	system := geores.System{Text: []byte("x^2 + 2y^2 - z = 3, x*y + 3z^2 - x = 1, y*z + x^2 - 5y = 7")}
	if answer, err := geores.Solve(t.Context(), system, geores.Options{}); err != nil || len(answer.Components[0].Q) != 9 {
		t.Fatal(answer, err)
	}
}

func BenchmarkThreeQuadrics(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		solveQuadrics(b)
	}
}

func TestCallsLeaveNothingBehind(t *testing.T) {
	const calls = 2000
	liveAfter := func(calls int) int {
		for range calls {
			solveQuadrics(t)
		}
		runtime.GC()
		runtime.GC() // which empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := liveAfter(100)
	if growth := liveAfter(calls) - before; growth > 100<<10 {
		t.Errorf("%d calls leave %d bytes", calls, growth)
	}
}
