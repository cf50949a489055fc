package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
)

// profileVariable stands in for the flag --profile.
const profileVariable = "GEORES_PROFILE"

// patience is how long a request that needs no computing may take. It outlasts
// the election of a new leader.
const patience = 45 * time.Second

// A clusterFlag names a cluster by a profile.
type clusterFlag struct{ profile string }

func (f *clusterFlag) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.profile, "profile", "", "use the cluster of the profile in `DIR` (default: $"+profileVariable+")")
	f.profile = os.Getenv(profileVariable)
	_ = cmd.MarkFlagDirname("profile") // fails only for a flag that does not exist
}

func (f *clusterFlag) connect(ctx context.Context) (*geores.Client, error) {
	if f.profile == "" {
		return nil, misuse("name a cluster with --profile DIR, or in %s", profileVariable)
	}
	return promptly(ctx, func(ctx context.Context) (*geores.Client, error) { return geores.Connect(ctx, f.profile) })
}

// with runs work on a connection to the cluster, until Ctrl-C.
func (f *clusterFlag) with(cmd *cobra.Command, work func(context.Context, *geores.Client) error) error {
	return interruptible(cmd.Context(), func(ctx context.Context) error {
		client, err := f.connect(ctx)
		if err != nil {
			return err
		}
		defer client.Close()
		return work(ctx, client)
	})
}

// promptly makes a request that a working cluster answers at once.
func promptly[T any](ctx context.Context, request func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	value, err := request(ctx)
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		err = fmt.Errorf("the cluster has not answered in %v; is a majority of its coordinators up? (%w)", patience, err)
	}
	return value, err
}
