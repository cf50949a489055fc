package algebra

import (
	"encoding/hex"
	"slices"
	"testing"
)

// Stored jobs depend on these bytes. A change to them needs a new version.
func TestEncodingsAreStable(t *testing.T) {
	options := Options{"engine": "kronecker", "local": true, "rur": true}
	plan, _ := survey(t, problem(t, "solve", options, "x;0;x^2*(2*x+1)"))
	expect(t, "layout", hex.EncodeToString(plan.Shape().Layout), "01000004000202020002010004020200020102040202041000020200000004000a02000202020602020400020608")
}

func TestDamagedEncodingsAreRefusedOrHarmless(t *testing.T) {
	options := Options{"engine": "kronecker", "local": true, "rur": true}
	const text = "x,y;0;x^2+(y-1)^2-1, y-x^2"
	p := problem(t, "solve", options, text)
	plan, _ := survey(t, p)
	planData, _ := plan.MarshalBinary()
	for i := range planData {
		if _, err := p.ParsePlan(planData[:i]); err == nil {
			t.Fatalf("the first %d bytes of %d are accepted", i, len(planData))
		}
		for _, b := range []byte{0, 1, 0x7e, 0xff} {
			damaged := slices.Clone(planData)
			damaged[i] = b
			_, _ = p.ParsePlan(damaged) // must not panic
		}
	}
}
