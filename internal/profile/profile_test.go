package profile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/internal/wire"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func create(t *testing.T) string {
	dir := t.TempDir()
	must(Create(dir, Blueprint{Hosts: []string{"127.0.0.2", "b.example.org:9000", "::1"}, Retention: 36 * time.Hour}))
	return dir
}

func expectError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, want one with %q", err, words)
	}
}

func TestFormat1(t *testing.T) {
	want := must(readSettings("testdata/format1"))
	if want.Self().Address != "b.example.org:9000" || want.Retention != Duration(36*time.Hour) {
		t.Errorf("the fixture reads as %+v", want)
	}
	p := must(Load(filepath.Join(create(t), "coordinator-2"), Coordinator))
	if want.Cluster = p.Cluster; !reflect.DeepEqual(p.Settings, want) {
		t.Errorf("init writes %+v, want %+v", p.Settings, want)
	}
}

func TestKeysAreKeptPrivate(t *testing.T) {
	dir := create(t)
	must(0, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if mode := must(entry.Info()).Mode(); mode != privateFile && runtime.GOOS != "windows" {
			t.Errorf("%s has mode %v", path, mode)
		}
		if entry.Name() == authorityKeyFile && filepath.Base(filepath.Dir(path)) != "admin" {
			t.Errorf("%s can sign keys", path)
		}
		return nil
	}))
	p := must(Load(filepath.Join(dir, "admin"), Admin))
	if text := fmt.Sprintf("%+v %#v", p, *p); strings.Contains(text, "PrivateKey") {
		t.Errorf("a printed profile shows its key: %s", text)
	}
	_, err := Create(dir, Blueprint{Hosts: []string{"a"}})
	expectError(t, err, "never overwritten")
}

func TestLoadRefuses(t *testing.T) {
	edit := func(old, replacement string) func(string) {
		return func(dir string) {
			path := filepath.Join(dir, settingsFile)
			must(0, os.WriteFile(path, []byte(strings.Replace(string(must(os.ReadFile(path))), old, replacement, 1)), privateFile))
		}
	}
	borrow := func(folder string, files ...string) func(string) {
		return func(dir string) {
			other := create(t)
			for _, file := range files {
				must(0, os.Rename(filepath.Join(other, folder, file), filepath.Join(dir, file)))
			}
		}
	}
	damages := map[string]func(dir string){
		"it has format 2":         edit(`"format": 1`, `"format": 2, "news": 1`),
		`unknown field "replica"`: edit("replicas", "replica"),
		"is negative":             edit("36h", "-36h"),
		"not among":               edit("coordinator-1", "another"),
		"not a host and port":     edit("127.0.0.2:7420", "127.0.0.2"),
		"does not go with":        borrow("worker", authorityFile),
		"does not match":          borrow("worker", keyFile),
		`for the role "worker"`:   borrow("worker", authorityFile, certificateFile, keyFile),
		"geores init":             func(dir string) { must(0, os.RemoveAll(dir)) },
	}
	if runtime.GOOS != "windows" {
		damages["chmod 600"] = func(dir string) { must(0, os.Chmod(filepath.Join(dir, keyFile), 0o644)) }
	}
	for words, damage := range damages {
		dir := filepath.Join(create(t), "coordinator-1")
		damage(dir)
		_, err := Load(dir, Coordinator)
		expectError(t, err, words)
	}
}

func TestBlueprintRefuses(t *testing.T) {
	for _, host := range []string{"", "0.0.0.0", "::", "a b", "a/b", "a,b", "user@a", "a:0", "a:x", "a:65533"} {
		expectError(t, Blueprint{Hosts: []string{host}}.Check(), "not a host and port")
	}
	expectError(t, Blueprint{Hosts: []string{"a", "b"}}.Check(), "1, 3 or 5")
	expectError(t, Blueprint{Hosts: []string{"a:1000", "a:1004", "a:1007"}}.Check(), "a:1004 and a:1007 overlap")
	for _, server := range []string{"nats://a:4222", "tls://user:secret@a:4222", "a"} {
		expectError(t, Blueprint{Hosts: []string{"a"}, NATS: []string{server}}.Check(), "tls://HOST:PORT")
	}
}

func TestEnrollAndRelist(t *testing.T) {
	dir := create(t)
	admin := must(Load(filepath.Join(dir, "admin"), Admin))
	members := append(admin.Members[1:], wire.Member{Name: "new", Address: "d:1000"})
	must(0, admin.Enroll(filepath.Join(dir, "new"), "new", members))
	must(0, admin.Relist(members))
	for folder, current := range map[string]bool{"new": true, "worker": true, "admin": true, "coordinator-2": true, "coordinator-1": false} {
		p := must(Load(filepath.Join(dir, folder), roles...))
		if reflect.DeepEqual(p.Members, members) != current {
			t.Errorf("%s lists %v", folder, p.Members)
		}
		if p.Role == Coordinator && (p.Retention != admin.Retention || p.Replicas != Replicas) {
			t.Errorf("%s has the settings %+v", folder, p.Settings)
		}
	}
}
