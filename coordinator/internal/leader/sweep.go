package leader

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// abandonedAfter is how old the last chunk of an unfinished object must be for
// its writer to count as dead.
const abandonedAfter = 10 * time.Minute

// A sweeper makes the store follow the ledger, in both directions: it deletes
// the objects that nobody needs, and reports those that are needed but gone.
type sweeper struct {
	due, busy bool
	releases  uint64 // the ledger's count at the last sweep
}

func (l *leader) sweep(ctx context.Context, state *ledger.Ledger) {
	s := &l.sweeper
	if s.busy || !l.queue.ready || !s.due && s.releases == state.Releases() {
		return
	}
	*s = sweeper{busy: true, releases: state.Releases()}
	inventory := state.Inventory()
	l.aside(ctx, func() func(*ledger.Ledger) {
		losses, err := l.queue.sweep(ctx, inventory)
		return func(*ledger.Ledger) {
			if s.busy = false; err != nil {
				l.log.Warn("cannot sweep the store", zap.Error(err))
			}
			for _, loss := range losses {
				l.proposals = append(l.proposals, ledger.Command{Lost: &loss})
			}
		}
	})
}

func (q *queue) sweep(ctx context.Context, v ledger.Inventory) (losses []ledger.Loss, err error) {
	bucket, err := q.js.Stream(ctx, wire.BucketStream)
	if err != nil {
		return nil, err
	}
	info, err := bucket.Info(ctx, jetstream.WithSubjectFilter(">"))
	if err != nil {
		return nil, err
	}
	subjects, objects := info.State.Subjects, 0
	for object, job := range v.Needed {
		if job != "" && subjects[wire.ObjectPrefix+base64.URLEncoding.EncodeToString([]byte(object))] == 0 {
			losses = append(losses, ledger.Loss{Job: job, Object: object})
		}
	}
	for subject := range subjects {
		encoded, isObject := strings.CutPrefix(subject, wire.ObjectPrefix)
		if !isObject {
			continue
		}
		objects++
		// Purging, unlike the Object Store's Delete, leaves no marker behind.
		if object, _ := base64.URLEncoding.DecodeString(encoded); !v.Keeps(string(object)) && err == nil {
			err = purgeObject(ctx, bucket, subject)
		}
	}
	if err == nil && len(subjects) > 2*objects {
		err = purgeAbandoned(ctx, bucket, subjects)
	}
	return losses, err
}

// chunksOf returns the subject of an object's chunks, or "" if it has none.
func chunksOf(ctx context.Context, bucket jetstream.Stream, subject string) (string, error) {
	message, err := bucket.GetLastMsgForSubject(ctx, subject)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	// A worker wrote this, so the name must not be allowed to be a wildcard.
	var info jetstream.ObjectInfo
	if sound := json.Unmarshal(message.Data, &info) == nil && protocol.CheckName(info.NUID) == nil; !sound {
		return "", nil
	}
	return wire.ChunkPrefix + info.NUID, nil
}

func purgeObject(ctx context.Context, bucket jetstream.Stream, subject string) error {
	chunks, err := chunksOf(ctx, bucket, subject)
	if err == nil && chunks != "" {
		err = bucket.Purge(ctx, jetstream.WithPurgeSubject(chunks))
	}
	if err != nil {
		return err
	}
	return bucket.Purge(ctx, jetstream.WithPurgeSubject(subject))
}

// purgeAbandoned removes the chunks that killed writers have left.
func purgeAbandoned(ctx context.Context, bucket jetstream.Stream, subjects map[string]uint64) error {
	claimed := map[string]bool{}
	for subject := range subjects {
		if strings.HasPrefix(subject, wire.ObjectPrefix) {
			chunks, err := chunksOf(ctx, bucket, subject)
			if err != nil {
				return err
			}
			claimed[subject], claimed[chunks] = true, true
		}
	}
	for subject := range subjects {
		if claimed[subject] {
			continue
		}
		last, err := bucket.GetLastMsgForSubject(ctx, subject)
		if err == nil && time.Since(last.Time) > abandonedAfter {
			err = bucket.Purge(ctx, jetstream.WithPurgeSubject(subject))
		}
		if err != nil && !errors.Is(err, jetstream.ErrMsgNotFound) {
			return err
		}
	}
	return nil
}
