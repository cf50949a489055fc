// Package output writes files that appear whole or not at all.
package output

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"
)

// Check reports whether Write could replace the file at path, so that a long
// computation is not started in vain. It leaves nothing behind.
func Check(path string) error {
	target, existing, err := resolve(path)
	if err != nil || isStream(existing) {
		return describe(path, err)
	}
	draft, err := createBeside(target)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// Write replaces the file at path with what write produces, or leaves it as it
// was. It follows links, and writes straight into a pipe or a device.
func Write(path string, write func(io.Writer) error) error {
	target, existing, err := resolve(path)
	if err != nil {
		return describe(path, err)
	}
	if isStream(existing) {
		stream, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		return describe(path, errors.Join(Buffered(stream, write), stream.Close()))
	}
	return describe(path, replace(target, existing, write))
}

// Buffered calls write with a buffer in front of w. Since the buffer keeps its
// first error, write need not check each of its steps.
func Buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

func replace(target string, existing fs.FileInfo, write func(io.Writer) error) error {
	draft, err := createBeside(target)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	if existing != nil {
		if err := draft.Chmod(existing.Mode().Perm()); err != nil {
			return err
		}
	}
	if err := Buffered(draft, write); err != nil {
		return err
	}
	if err := errors.Join(draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return atomic.ReplaceFile(draft.Name(), target)
}

// resolve returns the file that path stands for and, if it exists, its details.
func resolve(path string) (target string, existing fs.FileInfo, err error) {
	existing, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case existing.IsDir():
		return "", nil, errors.New("it is a folder")
	case isStream(existing):
		return path, existing, nil
	}
	target, err = filepath.EvalSymlinks(path)
	return target, existing, err
}

func isStream(file fs.FileInfo) bool { return file != nil && !file.Mode().IsRegular() }

// createBeside differs from os.CreateTemp in leaving the mode to the umask.
func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), ".geores-"+rand.Text())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// describe names the user's path in err, in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if onDraft, ok := errors.AsType[*fs.PathError](err); ok {
		err = onDraft.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
