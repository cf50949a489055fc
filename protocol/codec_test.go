package protocol

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/vmihailenco/msgpack/v5"
)

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct{ name, data, reason string }{
		{"nothing", "", "no version"},
		{"no body", "\x00\x01", "exceeds"},
		{"another version", "\x00\x03\x80", "version 3"},
		{"huge array", "\x00\x01\x81\xa4Drop\xdd\xff\xff\xff\xff", "array elements"},
		{"unbacked array", "\x00\x01\x81\xa4Drop\xdc\xff\xff", "exceeds"},
		{"huge bytes", "\x00\x01\xc6\xff\xff\xff\xff", "exceeds"},
		{"huge map", "\x00\x01\xdf\xff\xff\xff\xff", "exceeds"},
		{"backed array", "\x00\x01\xdd\x00\x10\x00\x00" + strings.Repeat("\x80", 1<<20), "array elements"},
		{"deep", "\x00\x01\x81\xa1x" + strings.Repeat("\x91", 1<<16) + "\x00", "deep"},
		{"extension", "\x00\x01\xd4\x01\x00", "not part"},
		{"reserved type", "\x00\x01\xc1", "not part"},
		{"trailing bytes", "\x00\x01\x80\x00", "follow its end"},
		{"wrong type", "\x00\x01\x81\xa4Drop\xa1x", "malformed"},
	} {
		err := Decode([]byte(c.data), new(struct{ Drop []uint64 }))
		if !errors.Is(err, Invalid) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: got %v, want an error with %q", c.name, err, c.reason)
		}
	}
}

// FuzzGuard checks that the guard and the decoder agree on where a value ends.
func FuzzGuard(f *testing.F) {
	f.Add(Encode(Status{Leader: "c", Jobs: []JobStatus{{ID: "j", Rate: 1.5, Error: Errorf(Timeout, "late")}}})[versionSize:])
	f.Add([]byte("\xdd\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, body []byte) {
		if guard(body, maxElements) == nil {
			rest := bytes.NewReader(body)
			if err := msgpack.NewDecoder(rest).Skip(); err != nil || rest.Len() > 0 {
				t.Fatalf("the guard passes %x, but the decoder leaves %d bytes: %v", body, rest.Len(), err)
			}
		}
	})
}

func TestNamesStayText(t *testing.T) {
	for _, name := range []string{"", "a.b", "*", ">", "a b", "../x", "a\r\nPUB", "θ", strings.Repeat("a", maxName+1)} {
		if CheckName(name) == nil {
			t.Errorf("%q passes for a name", name)
		}
	}
	if err := CheckName("Host-7_a"); err != nil {
		t.Error(err)
	}
}
