package words

import (
	"strings"
	"testing"
	"time"
)

func TestWords(t *testing.T) {
	for want, got := range map[string]string{
		"1 root": Count(1, "root"), "0 roots": Count(0, "root"), "1m30s": Duration(90400 * time.Millisecond),
		`é\x1b[2J\n`: Plain("é\x1b[2J\n"),
		"a, b, c, d, e, f, g, h, i, j, k, l and 2 more": List(strings.Split("abcdefghijklmn", "")),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
