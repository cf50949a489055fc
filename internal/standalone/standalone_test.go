package standalone

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

var update = flag.Bool("update", false, "write the fixture anew")

func request(text string) job.Request {
	return job.Request{Inputs: []job.Input{{Name: "test", Text: []byte(text)}}, Options: job.Options{"roots": "none"}}
}

func start(t testing.TB, options Options) *Cluster {
	t.Helper()
	c, err := Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c
}

// solve returns the polynomial q of the first component.
func solve(t testing.TB, c *Cluster, id string, r job.Request) string {
	t.Helper()
	receipt, err := c.Client.Submit(t.Context(), id, r, wire.Terms{Resume: true})
	if err != nil {
		t.Fatal(err)
	}
	return resultOf(t, c, receipt.ID)
}

func resultOf(t testing.TB, c *Cluster, id string) string {
	t.Helper()
	found, err := c.Client.Result(t.Context(), id)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(found.(*result.Answer).Components[0].Q)
}

func TestResumesFromItsFolder(t *testing.T) {
	options, long := Options{Threads: 1, Data: t.TempDir()}, request("x^2 = 3^60000")
	long.Options["lift"] = "off"
	c := start(t, options)
	if _, err := Start(t.Context(), options); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("a second start on the folder gives %v", err)
	}
	receipt, err := c.Client.Submit(t.Context(), "", long, wire.Terms{Resume: true})
	var before protocol.JobStatus
	for backoff := (retry.Backoff{}); err == nil && before.Images < 100; {
		if before, err = c.Client.Job(t.Context(), receipt.ID); err == nil {
			err = backoff.Wait(t.Context())
		}
	}
	if err = errors.Join(err, c.Close()); err != nil {
		t.Fatal(err)
	}
	c = start(t, options)
	after, err := c.Client.Job(t.Context(), receipt.ID)
	if err != nil || after.Images < before.Images {
		t.Fatalf("%d images before the restart, and %d after: %v", before.Images, after.Images, err)
	}
	want := fmt.Sprintf("[-%v 0 1]", new(big.Int).Exp(big.NewInt(3), big.NewInt(60000), nil))
	if got := solve(t, c, "", long); got != want {
		t.Errorf("q = %.60s", got)
	}
	if status, _ := c.Client.Status(t.Context()); len(status.Jobs) != 1 {
		t.Errorf("the same request has made %d jobs", len(status.Jobs))
	}
}

func TestFolderOfVersion1(t *testing.T) {
	const fixture = "testdata/version1"
	if *update {
		os.RemoveAll(fixture)
		c := start(t, Options{Data: fixture})
		solve(t, c, "kept", request("3x^2 = 2"))
		c.Close()
		os.RemoveAll(filepath.Join(fixture, "jetstream"))
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(fixture)); err != nil {
		t.Fatal(err)
	}
	c := start(t, Options{Data: dir})
	if got := resultOf(t, c, "kept"); got != "[-2 0 3]" {
		t.Errorf("q = %s", got)
	}
	c.Close()
	if err := os.WriteFile(filepath.Join(dir, "FORMAT"), []byte("geores data 2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Start(t.Context(), Options{Data: dir}); err == nil || !strings.Contains(err.Error(), "geores data 2") {
		t.Errorf("a folder of another version gives %v", err)
	}
}
