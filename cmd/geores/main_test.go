package main

import (
	"flag"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/unicode"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and in the manual")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"geores": main, "msolve": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Setup:         func(env *testscript.Env) error { return copyExamples(env.WorkDir) },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "utf16": utf16File, "capture": capture, "ports": ports,
		},
	})
}

func copyExamples(dir string) error {
	return os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples"))
}

// exits STATUS COMMAND... runs a command that must end with that status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if err == nil || err.Error() != "exit status "+args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// capture NAME... sets a variable to each word of the last standard output.
func capture(ts *testscript.TestScript, _ bool, names []string) {
	values := strings.Fields(ts.ReadFile("stdout"))
	if len(values) != len(names) {
		ts.Fatalf("got %q for %q", values, names)
	}
	for i, name := range names {
		ts.Setenv(name, values[i])
	}
}

// ports sets PORT to the first of the four free ones that a coordinator needs.
// They lie below those that the system hands out to connections.
func ports(ts *testscript.TestScript, _ bool, _ []string) {
	isFree := func(port int) bool {
		listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port))
		return err == nil && listener.Close() == nil
	}
	for range 100 {
		if port := 10_000 + rand.IntN(10_000); isFree(port) && isFree(port+1) && isFree(port+2) && isFree(port+3) {
			ts.Setenv("PORT", strconv.Itoa(port))
			return
		}
	}
	ts.Fatalf("found no free ports")
}

// utf16 FROM TO saves a file as Notepad would: UTF-16 with a mark and CRLF.
func utf16File(ts *testscript.TestScript, _ bool, args []string) {
	text := strings.ReplaceAll(ts.ReadFile(args[0]), "\n", "\r\n")
	text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(text), 0o666))
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{
		"0": 0, "1000": 1000, "500M": 500 << 20, "1.5GB": 3 << 29, "2GiB": 2 << 30, "8g": 8 << 30,
		"": -1, "G": -1, "-1M": -1, "NaN": -1, "1e30": -1, "5MM": -1,
	} {
		got := byteSize(-1)
		if err := got.Set(text); got != want || (err != nil) != (want < 0) {
			t.Errorf("%q gives %d and %v, want %d", text, got, err, want)
		}
	}
}
