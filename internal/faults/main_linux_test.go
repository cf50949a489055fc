package faults

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

var (
	runFaults = flag.Bool("faults", false, "run each fault, and the admin's commands")
	schedules = flag.Int("schedules", 0, "run this many random schedules")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first schedule")
	keepLogs  = flag.String("logs", "", "copy the logs of failed tests into this folder")
)

// The test binary runs itself again, in the part that partVariable names.
const (
	partVariable    = "GEORES_TEST_PART"
	programVariable = "GEORES_TEST_PROGRAM"
)

var (
	// program is the path of geores.
	program = os.Getenv(programVariable)
	// exposed says why the tests have no namespaces of their own, if so.
	exposed string
)

func TestMain(m *testing.M) {
	var err error
	switch os.Getenv(partVariable) {
	case "worker":
		err = work(os.Args[1], os.Args[2])
	case "probe":
		err = probeNamespaces()
	case "isolated":
		if err = furnishNamespaces(); err == nil {
			os.Exit(m.Run())
		}
	default:
		err = launch(m)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// launch builds geores and runs the tests, in namespaces if it can.
func launch(m *testing.M) error {
	flag.Parse()
	breaking := *runFaults || *schedules > 0
	if program == "" && (breaking || flag.Lookup("test.bench").Value.String() != "") {
		dir, err := os.MkdirTemp("", "geores-faults-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		program = filepath.Join(dir, "geores")
		if output, err := exec.Command("go", "build", "-o", program, "github.com/geores/geores/cmd/geores").CombinedOutput(); err != nil {
			return fmt.Errorf("building geores: %w\n%s", err, output)
		}
	}
	exposed = "no faults were asked for"
	if breaking {
		output, err := isolate(again("probe")).CombinedOutput()
		if err == nil {
			tests := isolate(again("isolated", os.Args[1:]...))
			tests.Stdout, tests.Stderr = os.Stdout, os.Stderr
			return tests.Run()
		}
		exposed = fmt.Sprintf("this needs user namespaces, iproute2 and nftables: %v %s", err, output)
	}
	if m.Run() != 0 {
		return errors.New("some tests have failed")
	}
	return nil
}

// command is exec.Command for a process that dies with this one.
func command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd
}

// again returns a command that runs this binary in another part.
func again(part string, args ...string) *exec.Cmd {
	cmd := command(must(os.Executable()), args...)
	cmd.Env = append(os.Environ(), partVariable+"="+part, programVariable+"="+program, "PATH="+os.Getenv("PATH")+":/usr/sbin:/sbin")
	return cmd
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
