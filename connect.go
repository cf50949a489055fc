package geores

import (
	"context"
	"fmt"
)

// Connect returns a client of the cluster that a profile describes. A profile
// is a folder, made by geores init, for the role of client or admin.
func Connect(_ context.Context, profile string) (*Client, error) {
	return nil, fmt.Errorf("cannot use %s: this version of geores reads no profiles", profile)
}
