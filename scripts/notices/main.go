// Command notices prints the licences of Go and of the modules that the program
// contains on any system. Run it at the top of the project.
package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var notice = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)`)

func goTool(system string, args ...string) string {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS="+system), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		log.Fatal(err)
	}
	return string(out)
}

// noticesIn returns the texts of those in a folder, of which there must be one.
func noticesIn(dir string) []byte {
	entries, err := os.ReadDir(dir)
	var texts [][]byte
	for _, entry := range entries {
		if notice.MatchString(entry.Name()) && !entry.IsDir() && err == nil {
			texts = append(texts, nil)
			texts[len(texts)-1], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		}
	}
	if err != nil || len(texts) == 0 {
		log.Fatalf("no licence was read in %s: %v", dir, err)
	}
	return bytes.Join(texts, []byte("\n"))
}

func main() {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{"\t"}}{{.Dir}}{{end}}{{end}}`
	var modules []string
	for _, system := range []string{"linux", "darwin", "windows"} {
		modules = slices.AppendSeq(modules, strings.Lines(goTool(system, "list", "-deps", "-f", format, "./cmd/geores")))
	}
	slices.Sort(modules)
	fmt.Println("geores contains the following software, under these terms. The source of each")
	fmt.Println("module is to be had with: go mod download NAME@VERSION")
	for _, line := range append([]string{"Go\t" + goTool("", "env", "GOROOT")}, slices.Compact(modules)...) {
		if name, dir, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
			fmt.Printf("\n%s\n%s\n\n%s", name, strings.Repeat("=", len(name)), noticesIn(dir))
		}
	}
}
