package ledger

import "github.com/geores/geores/internal/wire"

// Objects returns the names of the stored objects that the job needs, apart
// from its input.
func (j *Job) Objects() []string {
	var names []string
	see := visitor(func(blob wire.Blob) {
		if blob.Object != "" {
			names = append(names, blob.Object)
		}
	})
	see.steps(j.Steps)
	f := &j.Findings
	for _, survey := range f.Surveys {
		see.finding(&survey.Finding)
	}
	if f.Plan != nil {
		see.finding(&f.Plan.Finding)
	}
	for _, image := range f.Images {
		see.parts(image.Batch.Stripes)
	}
	see.parts(f.Parts)
	return names
}

// account notes a report's time, and where its outputs are kept.
func (j *Job) account(r *wire.Report) {
	inlined, images := 0, 0
	see := visitor(func(blob wire.Blob) {
		inlined += len(blob.Inline)
		j.Stored = j.Stored || blob.Object != ""
	})
	if r.Finding != nil {
		see.finding(r.Finding)
	}
	for _, batch := range r.Batches {
		see.parts(batch.Stripes)
		images += len(batch.Samples)
	}
	see.parts(r.Parts)
	see.steps(r.Steps)
	see(r.Output)
	j.Longest = max(j.Longest, r.Elapsed)
	for ; j != nil; j = j.parent {
		j.Work, j.Inlined, j.Accepted = j.Work+r.Elapsed, j.Inlined+inlined, j.Accepted+images
	}
}

// A visitor is shown blobs.
type visitor func(wire.Blob)

func (see visitor) finding(finding *wire.Finding) {
	see(finding.Plan)
	see(finding.Shape)
}

func (see visitor) parts(parts []wire.Part) {
	for _, part := range parts {
		see(part.Blob)
		see(part.Residues)
	}
}

func (see visitor) steps(steps []wire.Step) {
	for _, step := range steps {
		if step.Images != nil {
			see(step.Images.Shape)
			see.parts(step.Images.Parts)
		}
		for _, span := range step.Outputs {
			see(span.Blob)
		}
	}
}

// An Inventory is what the ledger needed at one moment.
type Inventory struct {
	// Needed maps each object to its job, if its loss should be reported at once.
	Needed map[string]string
	// owners may have objects that are not listed: open tasks, and jobs for
	// their inputs. So may every owner after last.
	owners map[wire.TaskID]bool
	last   wire.TaskID
}

// Inventory lists the objects that are needed now.
func (l *Ledger) Inventory() Inventory {
	v := Inventory{Needed: map[string]string{}, owners: map[wire.TaskID]bool{}, last: wire.TaskID(l.Serial)}
	for _, job := range l.jobs {
		v.owners[wire.TaskID(job.Serial)] = job.Error == nil
		for _, task := range job.Tasks {
			v.owners[task.ID] = true
		}
		for _, object := range job.Objects() {
			// The answer of a finished job is computed again only if it is asked for.
			if v.Needed[object] = ""; job.Active() {
				v.Needed[object] = job.ID
			}
		}
	}
	return v
}

// Keeps reports whether an object is needed, or may come to be.
func (v Inventory) Keeps(object string) bool {
	_, needed := v.Needed[object]
	owner, ok := wire.Owner(object)
	return needed || ok && (owner > v.last || v.owners[owner])
}
