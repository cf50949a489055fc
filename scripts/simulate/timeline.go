//go:build unix

package main

import (
	"fmt"
	"hash/fnv"
	"html"
	"io"
	"slices"
	"time"
)

// criticalPath returns the chain of spans that ends with the client's.
func (c *cluster) criticalPath() (path []*span) {
	for s := c.spans[len(c.spans)-1]; s != nil; s = s.cause {
		path = append(path, s)
	}
	slices.Reverse(path)
	return path
}

// summarize prints the time, the share of workers busy, and for each sort of
// work its total and its part in the critical path.
func (c *cluster) summarize(w io.Writer) {
	type sum struct {
		count                      int
		total, transfers, critical time.Duration
	}
	var (
		order []string
		sums  = map[string]*sum{}
		busy  time.Duration
	)
	for _, s := range c.spans {
		if sums[s.what] == nil {
			order, sums[s.what] = append(order, s.what), new(sum)
		}
		sum := sums[s.what]
		sum.count, sum.total, sum.transfers = sum.count+1, sum.total+s.to-s.from, sum.transfers+s.transfers
		if s.worker > 0 {
			busy += s.to - s.from
		}
	}
	path := c.criticalPath()
	for _, s := range path {
		sums[s.what].critical += s.to - s.cause.end() // with its wait in the queue
	}
	workers, client := len(c.stores)-1, path[len(path)-1]
	fmt.Fprintf(w, "%d workers: %.3f s, of which the client takes the last %.3f s; before that %.0f%% of the workers are busy\n",
		workers, c.now.Seconds(), (client.to - client.from).Seconds(), 100*busy.Seconds()/client.from.Seconds()/float64(workers))
	fmt.Fprintf(w, "  %-24s %6s %10s %10s %10s\n", "", "count", "seconds", "transfers", "critical")
	for _, what := range order {
		s := sums[what]
		fmt.Fprintf(w, "  %-24s %6d %10.3f %10.3f %10.3f\n", what, s.count, s.total.Seconds(), s.transfers.Seconds(), s.critical.Seconds())
	}
}

func (s *span) end() time.Duration {
	if s == nil {
		return 0
	}
	return s.to
}

// draw returns a timeline with a row for each worker, under one for the leader
// and the client. The critical path is outlined, and withdrawn tasks are pale.
func (c *cluster) draw() []byte {
	const width, height, top = 1200.0, 600.0, 20.0
	row := height / float64(len(c.stores))
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" font-family="sans-serif" font-size="12">`+"\n", width, top+height)
	svg = fmt.Appendf(svg, `<text x="%g" y="14" text-anchor="end">%.3f s</text>`+"\n", width, c.now.Seconds())
	path, named, legend := c.criticalPath(), map[string]bool{}, 0
	for _, s := range c.spans {
		hash := fnv.New32()
		hash.Write([]byte(s.what))
		style, name := fmt.Sprintf(`fill="hsl(%d,60%%,50%%)"`, hash.Sum32()%360), html.EscapeString(s.what)
		if !named[name] {
			svg = fmt.Appendf(svg, `<text x="%d" y="14" %s>%s</text>`+"\n", legend, style, name)
			named[name], legend = true, legend+7*len(name)+12
		}
		if s.withdrawn {
			style += ` opacity="0.4"`
		} else if slices.Contains(path, s) {
			style += ` stroke="black"`
		}
		scale := width / float64(c.now)
		svg = fmt.Appendf(svg, `<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" %s><title>%s, %v</title></rect>`+"\n",
			scale*float64(s.from), top+row*float64(s.worker), scale*float64(s.to-s.from), 0.9*row, style, name, s.to-s.from)
	}
	return append(svg, "</svg>\n"...)
}
