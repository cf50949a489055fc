package stage

import (
	"slices"
	"testing"
)

func TestOnlyAListenerHears(t *testing.T) {
	var heard []string
	ctx := WithListener(t.Context(), func(stage string) { heard = append(heard, stage) })
	Report(t.Context(), "nobody listens")
	Report(Quiet(ctx), "too often")
	if Report(ctx, "degree %d", 7); !slices.Equal(heard, []string{"degree 7"}) {
		t.Errorf("heard %q", heard)
	}
}
