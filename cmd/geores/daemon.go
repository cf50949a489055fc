package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/protocol"
)

// A message is logged logBurst times in each logPeriod, and then left out: Raft
// complains of a dead peer several times a second.
const (
	logPeriod = 10 * time.Second
	logBurst  = 3
)

// named says that the profile of a role is missing, if so.
func (f *clusterFlag) named(role profile.Role) error {
	if f.profile == "" {
		return misuse("name the %s's profile with --profile DIR, or in %s", role, profileVariable)
	}
	return nil
}

// blame makes a fault in a daemon's configuration end the program like bad input.
func blame(err error) error {
	if errors.Is(err, protocol.BadInput) {
		return usageError{err}
	}
	return err
}

// load reads the profile, which must be for one of the given roles.
func (f *clusterFlag) load(roles ...profile.Role) (*profile.Profile, error) {
	if err := f.named(roles[0]); err != nil {
		return nil, err
	}
	p, err := profile.Load(f.profile, roles...)
	if err != nil {
		return nil, usageError{err}
	}
	return p, nil
}

// daemonFlags are common to the commands that run until they are stopped.
type daemonFlags struct {
	clusterFlag
	level, format string
}

func (f *daemonFlags) declare(cmd *cobra.Command) {
	f.clusterFlag.declare(cmd)
	choiceFlag(cmd, &f.level, "log-level", "how much goes to standard error", "info", "debug", "warn", "error")
	choiceFlag(cmd, &f.format, "log-format", "the form of the log's lines", "text", "json")
}

func (f *daemonFlags) logger() *zap.Logger {
	settings := zap.NewProductionEncoderConfig()
	settings.EncodeTime, settings.EncodeDuration = zapcore.ISO8601TimeEncoder, zapcore.StringDurationEncoder
	encoder := zapcore.NewConsoleEncoder(settings)
	if f.format == "json" {
		encoder = zapcore.NewJSONEncoder(settings)
	}
	level, _ := zapcore.ParseLevel(f.level) // one of the flag's words
	output := zapcore.Lock(os.Stderr)
	// Only complaints are thinned out: the other lines are a record.
	record := zap.LevelEnablerFunc(func(l zapcore.Level) bool { return l >= level && l < zap.WarnLevel })
	complaints := zapcore.NewCore(encoder, output, max(level, zap.WarnLevel))
	return zap.New(zapcore.NewTee(zapcore.NewCore(encoder, output, record), zapcore.NewSamplerWithOptions(complaints, logPeriod, logBurst, 0)))
}

// untilSignal returns a context that SIGTERM or Ctrl-C ends.
func untilSignal(ctx context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
}
