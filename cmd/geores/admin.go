package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/geores/geores/coordinator"
	"github.com/geores/geores/internal/admin"
	"github.com/geores/geores/internal/present/words"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/wire"
)

func newAdmin() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "admin",
		Short:   "Change a cluster's coordinators, back it up, or recover it",
		Example: "  geores admin backup jobs.backup --profile cluster/admin",
		GroupID: groupCluster,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		enrolling((*admin.Admin).Add, &cobra.Command{
			Use: "add NAME HOST", Short: "Admit a new coordinator, and write its profile",
			Example: "  geores admin add coordinator-4 127.0.0.4 --profile cluster/admin",
		}),
		enrolling((*admin.Admin).Replace, &cobra.Command{
			Use: "replace NAME HOST", Short: "Move a stopped coordinator to another host, and write its new profile",
			Example: "  geores admin replace coordinator-2 127.0.0.5 --into new-2 --profile cluster/admin",
		}),
		online(&cobra.Command{
			Use: "remove NAME", Short: "Take a stopped coordinator out of the cluster",
			Example: "  geores admin remove coordinator-4 --profile cluster/admin",
		}, (*admin.Admin).Remove),
		online(&cobra.Command{
			Use: "handover NAME", Short: "Make a coordinator the leader",
			Example: "  geores admin handover coordinator-2 --profile cluster/admin",
		}, (*admin.Admin).HandOver),
		newBackup(), newRestore(), newRecover(),
	)
	return cmd
}

// administer runs work on an admin's connection, until Ctrl-C.
func (f *clusterFlag) administer(cmd *cobra.Command, work func(context.Context, *admin.Admin) error) error {
	p, err := f.load(profile.Admin)
	if err != nil {
		return err
	}
	return interruptible(cmd.Context(), func(ctx context.Context) error {
		a, err := promptly(ctx, func(ctx context.Context) (*admin.Admin, error) { return admin.Connect(ctx, p) })
		if err != nil {
			return err
		}
		defer a.Close()
		return work(ctx, a)
	})
}

// online completes a command that makes one request about a coordinator.
func online(cmd *cobra.Command, request func(*admin.Admin, context.Context, string) error) *cobra.Command {
	var cluster clusterFlag
	cluster.declare(cmd)
	cmd.Args = cobra.ExactArgs(1)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return cluster.administer(cmd, func(ctx context.Context, a *admin.Admin) error {
			_, err := promptly(ctx, func(ctx context.Context) (any, error) { return nil, request(a, ctx, args[0]) })
			return err
		})
	}
	return cmd
}

// enrolling completes a command that writes a coordinator's profile.
func enrolling(enroll func(*admin.Admin, context.Context, wire.Member, string) error, cmd *cobra.Command) *cobra.Command {
	var (
		cluster clusterFlag
		into    string
	)
	cluster.declare(cmd)
	cmd.Flags().StringVar(&into, "into", "", "write the profile into `DIR` (default: NAME, beside the admin's)")
	cmd.Args = cobra.ExactArgs(2)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		member := wire.Member{Name: args[0], Address: profile.Address(args[1], profile.DefaultPort)}
		if err := profile.CheckMembers([]wire.Member{member}); err != nil {
			return usageError{err}
		}
		dir := cmp.Or(into, filepath.Join(cluster.profile, "..", member.Name))
		return cluster.administer(cmd, func(ctx context.Context, a *admin.Admin) error {
			_, err := promptly(ctx, func(ctx context.Context) (any, error) { return nil, enroll(a, ctx, member, dir) })
			if err == nil {
				_, err = fmt.Println(words.Plain(dir))
			}
			return err
		})
	}
	return cmd
}

func newBackup() *cobra.Command {
	var cluster clusterFlag
	cmd := &cobra.Command{
		Use:     "backup FILE",
		Short:   "Save the jobs of a running cluster",
		Example: "  geores admin backup jobs.backup --profile cluster/admin",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return cluster.administer(cmd, func(ctx context.Context, a *admin.Admin) error {
				// Only the first sign of a leader is bounded: a backup may be large.
				if _, err := promptly(ctx, a.Members); err != nil {
					return err
				}
				return a.Backup(ctx, args[0])
			})
		},
	}
	cluster.declare(cmd)
	return cmd
}

const defaultFolderWarning = `geores: warning: the jobs are in %s, as no --data was given.
A coordinator with another data folder will not find them, and the cluster would start empty.
Those of deploy/ use /var/lib/geores (systemd), /data (Compose) and /data/geores (Kubernetes):
for them, run this again with that --data.
`

// offline completes a command that works on a stopped coordinator's data folder.
func offline(cmd *cobra.Command, work func(config coordinator.Config, args []string) error) *cobra.Command {
	var (
		cluster clusterFlag
		data    dataFlag
	)
	cluster.declare(cmd)
	data.declare(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		p, err := cluster.load(profile.Coordinator)
		if err == nil {
			err = blame(work(coordinator.Config{Profile: cluster.profile, Data: data.data}, args))
		}
		if err == nil && data.data == "" {
			_, err = fmt.Fprintf(os.Stderr, defaultFolderWarning, words.Plain(p.DataDir()))
		}
		if err == nil {
			_, err = fmt.Printf("Now start %s, and the other coordinators with blank data folders.\n", p.Name)
		}
		return err
	}
	return cmd
}

func newRestore() *cobra.Command {
	return offline(&cobra.Command{
		Use:     "restore FILE",
		Short:   "Put a backup into the blank data folder of one stopped coordinator",
		Example: "  geores admin restore jobs.backup --profile cluster/coordinator-1",
		Args:    cobra.ExactArgs(1),
	}, func(config coordinator.Config, args []string) error {
		backup, err := os.Open(args[0])
		if err != nil {
			return usageError{err}
		}
		defer backup.Close()
		return coordinator.RestoreFrom(config, backup)
	})
}

func newRecover() *cobra.Command {
	return offline(&cobra.Command{
		Use:   "recover",
		Short: "Go on from one stopped coordinator, after a majority is lost for good",
		Long: "Recover makes this coordinator the only voter. What only the others had recorded is lost.\n" +
			"They must never again start with their old data folders.",
		Example: "  geores admin recover --profile cluster/coordinator-1",
		Args:    cobra.NoArgs,
	}, func(config coordinator.Config, _ []string) error { return coordinator.Recover(config) })
}
