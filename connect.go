package geores

import (
	"context"
	"runtime"

	"go.uber.org/zap"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/store"
)

// Connect returns a client of the cluster that a profile describes. A profile
// is a folder, made by geores init, for the role of client or admin. Connect
// tries until a coordinator answers or ctx ends.
func Connect(ctx context.Context, dir string) (*Client, error) {
	p, err := profile.Load(dir, profile.Client, profile.Admin)
	if err != nil {
		return nil, classified{err, ErrInput}
	}
	conn, err := p.Dial(ctx, zap.NewNop())
	if err != nil {
		return nil, err
	}
	blobs, err := store.New(conn, store.DefaultCache)
	if err != nil {
		conn.Close()
		return nil, err
	}
	return &Client{jobs: client.New(conn, blobs, algebra.Open), threads: runtime.GOMAXPROCS(0), close: func() error { conn.Close(); return nil }}, nil
}
