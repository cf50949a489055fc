package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/profile"
)

func newInit() *cobra.Command {
	var (
		blueprint     profile.Blueprint
		natsAuthority string
		keep          bool
	)
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Make the keys and the profiles of a new cluster",
		Long: "Init writes one profile into DIR for each coordinator, and one each for workers, clients\n" +
			"and admins. A profile is a folder with all that its role needs: copy it to the host.",
		Example: "  geores init cluster --hosts 127.0.0.1,127.0.0.2,127.0.0.3\n  geores init cluster --hosts head.example.org:9000",
		GroupID: groupCluster,
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if natsAuthority != "" {
				if blueprint.NATSAuthority, err = os.ReadFile(natsAuthority); err != nil {
					return usageError{err}
				}
			}
			if err := blueprint.Check(); err != nil {
				return usageError{err}
			}
			if keep && profile.Exists(args[0], blueprint) {
				return nil
			}
			paths, err := profile.Create(args[0], blueprint)
			if err != nil {
				return err
			}
			for i := range paths {
				paths[i] = words.Plain(paths[i])
			}
			_, err = fmt.Println(strings.Join(paths, "\n"))
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&blueprint.Hosts, "hosts", []string{"127.0.0.1"}, "the `HOSTS` of 1, 3 or 5 coordinators, each perhaps with :PORT")
	flags.IntVar(&blueprint.Port, "port", profile.DefaultPort, "a coordinator takes `PORT` and the three after it")
	flags.DurationVar(&blueprint.Retention, "retention", 0, "delete a job `TIME` after its end, such as 168h (default: never)")
	flags.StringSliceVar(&blueprint.NATS, "nats", nil, "use the NATS servers at `URLS`, not embedded ones")
	flags.StringVar(&natsAuthority, "nats-authority", "", "trust the certificates in `FILE` for those servers (default: the system's)")
	flags.BoolVar(&keep, "keep", false, "do nothing if DIR holds the profiles already, for scripts that run at every start")
	return cmd
}
