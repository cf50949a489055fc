package runner

import (
	"context"
	"testing"
	"time"

	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func TestPiecesOfTwoEditionsAreNeverMixed(t *testing.T) {
	const count = 3
	reader := answer.Reader{Store: new(store.Memory).Store(1 << 20), Open: func(job.Request) (*job.Problem, error) {
		return &job.Problem{Steps: func(ctx context.Context, d job.Driver) (job.Finish, error) {
			_, err := d.Pieces(ctx, job.Pieces{Count: count, Do: func(context.Context, int) ([]byte, error) { return nil, nil }})
			return job.Ready(new(result.Answer)), err
		}}, nil
	}}
	perform := func(a wire.Assignment) wire.Report {
		a.Request = store.Inline(protocol.Encode(job.Request{}))
		return Perform(t.Context(), reader, a, time.Now, nil)
	}
	for _, editions := range []bool{true, false} {
		if r := perform(wire.Assignment{Task: wire.Task{Kind: wire.Advance}, Editions: editions}); r.Error != nil || r.Last == editions {
			t.Errorf("under a leader that knows editions (%t), an Advance with no budget gives %+v", editions, r)
		}
	}
	for i, shared := range []wire.Step{{Edition: wire.Edition, Pieces: count}, {Pieces: count}, {Edition: wire.Edition, Pieces: 1}} {
		r := perform(wire.Assignment{Task: wire.Task{Kind: wire.Pieces, To: 1}, Editions: true, Shared: shared})
		if refused := r.Error != nil && r.Error.Code == protocol.Lost; refused != (i > 0) {
			t.Errorf("a piece of %+v gives %v", shared, r.Error)
		}
	}
}
