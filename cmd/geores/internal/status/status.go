// Package status presents jobs and the state of a cluster.
package status

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/present/table"
	"github.com/geores/geores/internal/present/words"
)

// Progress describes a running job in one line.
func Progress(job geores.Job) string {
	parts := []string{cmp.Or(job.Stage, string(job.State))}
	if job.Bits > 0 {
		parts = append(parts, words.Count(job.Bits, "bit"))
	}
	if job.Workers > 0 {
		parts = append(parts, words.Count(job.Workers, "worker"))
	}
	parts = append(parts, words.Duration(job.Elapsed))
	if job.Left > 0 {
		parts = append(parts, "about "+words.Duration(job.Left)+" left")
	}
	return words.Plain(strings.Join(parts, " | "))
}

// Write describes a cluster, with a table for each of its kinds of thing.
func Write(w io.Writer, s *geores.Status) {
	fmt.Fprintf(w, "The leader is %s, with %s.\n", words.Plain(s.Leader), words.Count(len(s.Workers), "worker"))
	writeList(w, s.Coordinators, coordinatorRow, "COORDINATOR", "ADDRESS", "VERSION", "LAG", "STATE")
	writeList(w, s.Workers, workerRow, "WORKER", "VERSION", "BUSY", "MEMORY", "DOING")
	writeList(w, s.Jobs, jobRow, "JOB", "NAME", "PRIORITY", "STATE", "IMAGES", "BITS", "BITS/S", "TIME", "LEFT", "STAGE")
}

// writeList tabulates items, whose cells may hold anybody's text.
func writeList[T any](w io.Writer, items []T, cells func(T) []string, header ...string) {
	if len(items) == 0 {
		return
	}
	rows := [][]string{header}
	for _, item := range items {
		row := cells(item)
		for i := range row {
			row[i] = words.Plain(cmp.Or(row[i], "-"))
		}
		rows = append(rows, row)
	}
	fmt.Fprintln(w)
	table.Write(w, rows, table.Left)
}

func coordinatorRow(c geores.Coordinator) []string {
	lag, state := strconv.FormatUint(c.Lag, 10), "ready"
	switch {
	case !c.Up:
		lag, state = "", "down"
	case !c.Voter || !c.Storing:
		state = "catching up"
	}
	return []string{c.Name, c.Address, c.Version, lag, state}
}

func workerRow(worker geores.Worker) []string {
	memory, doing := words.Megabytes(worker.Memory), words.List(worker.Stages)
	if worker.MaxMemory > 0 {
		memory += " of " + words.Megabytes(worker.MaxMemory)
	}
	if worker.Draining {
		doing = strings.TrimSuffix("draining: "+doing, ": ")
	}
	if worker.SetAside != "" {
		doing = "set aside: " + worker.SetAside
	}
	return []string{worker.Name, worker.Version, fmt.Sprintf("%d/%d", worker.Busy, worker.Slots), memory, doing}
}

func jobRow(job geores.Job) []string {
	bits, rate, left, stage := "", "", "", job.Stage
	if job.Bits > 0 {
		bits = strconv.Itoa(job.Bits)
	}
	if job.State == geores.Running && job.Rate > 0 {
		rate = fmt.Sprintf("%.0f", job.Rate)
	}
	if job.Left > 0 {
		left = words.Duration(job.Left)
	}
	if job.State == geores.Failed && job.Err != nil {
		stage = job.Err.Error()
	}
	if job.Parent != "" {
		job.ID = "└ " + job.ID
	}
	return []string{
		job.ID, job.Label, strconv.Itoa(job.Priority), string(job.State),
		strconv.Itoa(job.Images), bits, rate, words.Duration(job.Elapsed), left, stage,
	}
}
