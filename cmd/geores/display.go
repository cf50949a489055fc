package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/cmd/geores/internal/output"
	"github.com/geores/geores/internal/present/plot"
	"github.com/geores/geores/internal/present/posed"
	"github.com/geores/geores/internal/present/report"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A display holds the flags that say how a result is shown.
type display struct {
	json, csv  bool
	file, plot string
	axes       []string
}

func (d *display) declare(cmd *cobra.Command, roots bool) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&d.json, "json", false, "print the whole result as JSON, in place of the report")
	flags.StringVarP(&d.file, "output", "o", "", "write the JSON to `FILE`, whole or not at all; with --csv, FILE.csv gets the table")
	if roots {
		flags.BoolVar(&d.csv, "csv", false, "print the roots for a spreadsheet, in place of the report")
		flags.StringVar(&d.plot, "plot", "", "draw the roots in `FILE.svg`")
		flags.StringSliceVar(&d.axes, "axes", nil, "plot the real solutions in `X,Y` (default: the first two), or X alone in the complex plane")
	}
}

// check finds the faults that would otherwise show only after the work.
func (d *display) check() error {
	if d.file == "-" {
		d.file, d.json = "", true
	}
	switch {
	case d.csv && d.json:
		return misuse("--json and --csv both print to standard output: use -o FILE in place of --json")
	case len(d.axes) > 0 && d.plot == "":
		return misuse("--axes needs --plot FILE.svg")
	case d.plot != "" && d.plot == d.file:
		return misuse("-o and --plot name the same file")
	case hasExtension(d.plot, ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".pdf", ".eps", ".ps"):
		return misuse("--plot draws SVG only: end the file's name in .svg")
	case hasExtension(d.file, ".csv", ".tsv", ".xls", ".xlsx", ".ods") && (!d.csv || !hasExtension(d.file, ".csv")):
		return misuse("-o writes JSON: for a spreadsheet, use --csv -o FILE.csv")
	case hasExtension(d.file, ".svg", ".png", ".pdf"):
		return misuse("-o writes JSON: for a picture, use --plot FILE.svg")
	}
	return checkWritable(d.file, d.plot)
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func checkWritable(paths ...string) error {
	for _, path := range paths {
		if path == "" {
			continue
		}
		if err := output.Check(path); err != nil {
			return usageError{err}
		}
	}
	return nil
}

// adapt makes sure that a request will give the roots that are to be shown. A
// plot of the complex plane wants them all, unless the user has chosen.
func (d *display) adapt(request *geores.Request, rootsChosen bool) error {
	if d.plot != "" && request.Options.Table != "" {
		return misuse("--plot draws one answer, and --each gives many")
	}
	if !d.csv && d.plot == "" || request.Options.Table != "" {
		return nil
	}
	var variables []string
	for _, text := range request.Systems {
		s, err := readHeader(text, request.Options)
		if err != nil {
			return err
		}
		if s.Characteristic != 0 || request.Options.Roots == geores.NoRoots {
			return errNoRoots
		}
		if len(s.Parameters) > len(request.Options.Values) {
			return misuse("--csv and --plot show roots, so the parameters need numbers: give them with --values or --each")
		}
		for _, u := range s.Unknowns {
			if !slices.Contains(variables, u.Name) {
				variables = append(variables, u.Name)
			}
		}
	}
	if d.plot == "" {
		return nil
	}
	axes, err := plot.Axes(variables, listItems(d.axes))
	if err != nil {
		return usageError{err}
	}
	if len(axes) == 1 && !rootsChosen {
		request.Options.Roots = geores.AllRoots
	}
	return nil
}

var errNoRoots = misuse("--csv and --plot show roots: they need a system solved over the rationals, without --roots none")

// readHeader reads a system of a request, for its unknowns and characteristic.
func readHeader(text geores.System, o geores.Options) (*system.System, error) {
	reading := system.Options{Variables: o.Variables, Parameters: slices.Clone(o.Parameters), Imaginary: o.Imaginary}
	for name := range o.Values {
		if system.NamesIn(text.Text)(name) != "" {
			reading.Parameters = append(reading.Parameters, name)
		}
	}
	s, err := reading.Read(text.Name, text.Text)
	if err != nil {
		return nil, usageError{err}
	}
	return s, nil
}

// present fetches a result and shows it, the rows of a table as they come.
func (d *display) present(ctx context.Context, fetch func(ctx context.Context, progress func(geores.Job)) (geores.Result, error)) error {
	rows := &rowDisplay{display: d, line: newProgressLine()}
	listening := result.WithListener(result.WithStreaming(ctx, true), func(part *geores.Sweep) error { return rows.show(ctx, part) })
	found, err := fetch(listening, rows.line.listener())
	switch rows.line.erase(); {
	case rows.out != nil:
		return rows.end(err)
	case err != nil:
		return err
	}
	return d.show(ctx, found)
}

// show writes the files first: they matter more than what goes to the screen.
func (d *display) show(ctx context.Context, result geores.Result) error {
	writeJSON := func(w io.Writer) error { return result.WriteJSON(ctx, w) }
	tableInFile := d.csv && hasExtension(d.file, ".csv")
	if d.file != "" && !tableInFile {
		if err := output.Write(d.file, writeJSON); err != nil {
			return err
		}
	}
	answer, _ := result.(*geores.Answer)
	draw := func(axes []int) *plot.Plot { return plot.New(answer, axes) }
	if sample, ok := result.(*geores.Sample); ok {
		answer, draw = sample.Answer(), func(axes []int) *plot.Plot { return plot.NewSample(sample, axes) }
	}
	if (d.csv || d.plot != "") && (answer == nil || answer.Listed == geores.NoRoots) {
		return errNoRoots
	}
	if (d.csv || d.plot != "") && report.Unlisted(answer) != "" {
		warn(report.Unlisted(answer))
	}
	if tableInFile {
		if err := output.Write(d.file, func(w io.Writer) error { return report.CSV(w, answer) }); err != nil {
			return err
		}
	}
	if d.plot != "" {
		axes, err := plot.Axes(posed.Names(answer), listItems(d.axes))
		if err != nil {
			return usageError{err}
		}
		if err := output.Write(d.plot, draw(axes).WriteSVG); err != nil {
			return err
		}
	}
	return output.Buffered(os.Stdout, func(w io.Writer) error {
		switch {
		case tableInFile:
			return report.Summary(ctx, w, result)
		case d.csv:
			return report.CSV(w, answer)
		case d.json:
			return writeJSON(w)
		default:
			return report.Write(ctx, w, result, d.file)
		}
	})
}
