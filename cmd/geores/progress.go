package main

import (
	"fmt"
	"os"
	"sync/atomic"

	"golang.org/x/term"

	"github.com/geores/geores"
	"github.com/geores/geores/cmd/geores/internal/status"
)

// eraseLine returns to the start of the line and clears it.
const eraseLine = "\r\x1b[K"

// A progressLine is redrawn in place on standard error, if that is a terminal.
type progressLine struct {
	terminal bool
	drawn    atomic.Bool
}

func newProgressLine() *progressLine { return &progressLine{terminal: isTerminal(os.Stderr)} }

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// listener returns nil if there is nowhere to draw.
func (p *progressLine) listener() func(geores.Job) {
	if !p.terminal {
		return nil
	}
	return func(job geores.Job) {
		line := []rune(status.Progress(job))
		if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
			line = line[:min(len(line), width-1)]
		}
		fmt.Fprint(os.Stderr, eraseLine, string(line))
		p.drawn.Store(true)
	}
}

func (p *progressLine) erase() {
	if p.drawn.Swap(false) {
		fmt.Fprint(os.Stderr, eraseLine)
	}
}
