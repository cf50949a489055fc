package result

// Evidence says how sure a result is.
type Evidence struct {
	// Genuine grades the claim that every point listed is a solution.
	Genuine Grade
	// Complete grades the claim that no solution is missing.
	Complete Grade
}

// A Grade tells a proof from a check that could, very rarely, be fooled.
type Grade string

// The grades.
const (
	Proved   Grade = "proved"
	Probable Grade = "probable"
)

// Likely returns the evidence of a result that rests on random choices.
func Likely() Evidence { return Evidence{Probable, Probable} }

func evidence(c *coder, e *Evidence) {
	object(c, func() {
		field(c, "genuine", &e.Genuine, grade)
		field(c, "complete", &e.Complete, grade)
	})
}

// laterEvidence codes the field "evidence" of a result that once had none.
func laterEvidence(c *coder, e *Evidence) {
	if !optional(c, "evidence", *e != Evidence{}, e, evidence) && c.reading() {
		*e = Likely()
	}
}

func grade(c *coder, g *Grade) {
	if text(c, g); *g != Proved && *g != Probable {
		c.fail("expected %q or %q", Proved, Probable)
	}
}
