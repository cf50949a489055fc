package algebra

import (
	"cmp"
	"context"

	"github.com/geores/geores/algebra/internal/certify"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/result"
)

// A Verifier checks answers to one system, and trusts nothing in them.
type Verifier struct {
	// Warnings holds the reader's remarks on the system.
	Warnings []string
	setting  *locus.Setting
}

// NewVerifier reads a request for the solutions of a system. Any error blames the request.
func NewVerifier(request Request) (*Verifier, error) {
	_, in, err := read(request)
	if in != nil {
		err = cmp.Or(refuse(in, "verify", false, false), err)
	}
	if err != nil {
		return nil, blamed(err)
	}
	s := in.Systems[0]
	p, err := in.Images(locus.Locus{{System: s}}, images.WithMultiplicities)
	if err != nil {
		return nil, blamed(err)
	}
	return &Verifier{s.Warnings, &p.Setting}, nil
}

// Verify returns what it has proved of an answer, or else why that does not pass.
// It ignores the local algebras, the RUR and the matrices.
func (v *Verifier) Verify(ctx context.Context, answer *result.Answer) (result.Evidence, error) {
	return certify.Verify(ctx, v.setting, answer)
}
