package geores

import (
	"context"
	"io"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/solver"
)

// An answerReader reads what Answer.WriteJSON wrote. It checks the syntax and
// leaves the meaning, lengths and indices included, to the verifier.
type answerReader struct {
	*decoder
	// skipped names the fields that it passed over.
	skipped []string
}

func readAnswer(ctx context.Context, text io.Reader) (answer *solver.Result, skipped []string, err error) {
	r := &answerReader{decoder: newDecoder(ctx, text)}
	a := &solver.Result{Kind: solver.Solve, Listed: solver.RootsNone, Precision: impliedPrecision}
	seen := r.object(fields{
		"format":         r.format,
		"variables":      func() { a.Variables = array(r.decoder, r.text) },
		"characteristic": func() { a.Characteristic = uint32(r.number(0)) },
		"dimension":      func() { a.Dimension = r.number(-1) },
		"components":     func() { a.Components = array(r.decoder, r.component) },
		"precision":      func() { a.Precision = r.number(1) },
		"roots":          func() { a.Roots = array(r.decoder, r.root) },
		"rur":            r.skipper("rur"),
		"matrices":       r.skipper("matrices"),
		"evidence": func() {
			r.object(fields{
				"genuine":  func() { a.Evidence.Genuine = r.grade() },
				"complete": func() { a.Evidence.Complete = r.grade() },
			})
		},
	}, "precision", "roots", "rur", "matrices")
	if r.end(); r.err != nil {
		return nil, nil, r.err
	}
	if slices.ContainsFunc(a.Roots, func(root solver.Root) bool { return !root.Real }) {
		a.Listed = solver.RootsAll
	} else if seen["roots"] {
		a.Listed = solver.RootsReal
	}
	return a, r.skipped, nil
}

func (r *answerReader) format() {
	if version := r.number(0); version != formatVersion {
		r.fail("this version of geores reads format %d, not %d", formatVersion, version)
	}
}

func (r *answerReader) skipper(name string) func() {
	return func() {
		if !slices.Contains(r.skipped, name) {
			r.skipped = append(r.skipped, name)
		}
		r.skip()
	}
}

func (r *answerReader) grade() string {
	grade := r.text()
	if grade != solver.Proved && grade != solver.Probable {
		r.fail("expected %q or %q", solver.Proved, solver.Probable)
	}
	return grade
}

func (r *answerReader) component() (c solver.Component) {
	seen := r.object(fields{
		"dimension":    func() { c.Dimension = r.number(0) },
		"multiplicity": func() { c.Multiplicity = r.number(1) },
		"slice":        func() { c.Slice = array(r.decoder, r.integers) },
		"form":         func() { c.Form = r.integers() },
		"q":            func() { c.Q = r.integers() },
		"w":            func() { c.W = array(r.decoder, r.integers) },
		"denominators": func() { c.Denominators = r.integers() },
		"local":        r.skipper("local"),
	}, "multiplicity", "slice", "local")
	if isolated := c.Dimension == 0; seen["multiplicity"] != isolated || seen["slice"] == isolated {
		r.fail("a component has a multiplicity if its dimension is 0, and else a slice")
	}
	return c
}

func (r *answerReader) root() (root solver.Root) {
	r.object(fields{
		"component": func() { root.Component = r.number(0) },
		"real":      func() { root.Real = r.boolean() },
		"box":       func() { root.Box = array(r.decoder, r.coordinate) },
	})
	for _, x := range root.Box {
		if root.Real != (x.Im[0] == nil) {
			r.fail("a box has imaginary parts if, and only if, its root is not real")
		}
	}
	return root
}

func (r *answerReader) coordinate() (x solver.Coordinate) {
	r.object(fields{"re": func() { x.Re = r.interval() }, "im": func() { x.Im = r.interval() }}, "im")
	return x
}

func (r *answerReader) interval() solver.Interval {
	ends := array(r.decoder, r.rational)
	if len(ends) != len(solver.Interval{}) {
		r.fail("an interval has two ends")
		return solver.Interval{}
	}
	return [2]*big.Rat(ends)
}
