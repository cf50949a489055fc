package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A transcript is a block of commands, each after "$ " and followed by what it
// prints. The commands of a page run in order, in one folder.
var transcript = regexp.MustCompile("(?s)```console\n(.*?)```")

func TestTranscriptsInTheManual(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			checkPage(t, page)
		})
	}
}

func checkPage(t *testing.T, page string) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	run := newShell(t)
	fresh := transcript.ReplaceAllStringFunc(string(text), func(block string) string {
		if needsCluster(block) {
			return block
		}
		replayed := "```console\n"
		for line := range strings.Lines(block) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				printed, _ := run(command) // a page may show a failure
				replayed += line + printed
			}
		}
		if replayed += "```"; replayed != block && !*update {
			t.Errorf("the page shows\n%s\nbut the commands give\n%s", block, replayed)
		}
		return replayed
	})
	if *update && fresh != string(text) {
		if err := os.WriteFile(page, []byte(fresh), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestExamplesInTheHelp(t *testing.T) {
	run, root := newShell(t), newRoot()
	for _, cmd := range append(root.Commands(), root) {
		if cmd.Example == "" && !cmd.HasSubCommands() {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		if needsCluster(cmd.Example) {
			continue
		}
		for command := range strings.Lines(cmd.Example) {
			if printed, err := run(command); err != nil {
				t.Errorf("%s%v\n%s", command, err, printed)
			}
		}
	}
}

func TestPythonExample(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip(err)
	}
	printed, err := newShell(t)("python3 examples/positive.py examples/carbonate.txt")
	if err != nil || strings.Count(printed, "\n") != 1 || !strings.HasPrefix(printed, "H = 4.6") {
		t.Errorf("got %q and %v", printed, err)
	}
}

var needsCluster = regexp.MustCompile(`--profile|GEORES_PROFILE|geores init|docker`).MatchString

// newShell returns a function that runs commands beside a copy of the examples.
func newShell(t *testing.T) func(command string) (string, error) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	dir := t.TempDir()
	if err := copyExamples(dir); err != nil {
		t.Fatal(err)
	}
	return func(command string) (string, error) {
		shell := exec.CommandContext(t.Context(), "sh", "-c", command)
		shell.Dir, shell.Env = dir, append(os.Environ(), profileVariable+"=")
		printed, err := shell.CombinedOutput()
		return string(printed), err
	}
}
