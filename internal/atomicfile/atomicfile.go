// Package atomicfile writes files so that a reader, or a crash, sees either the
// old content or the whole of the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. If anything fails, the
// old file stays. A symbolic link is followed, permissions are kept, and a
// device or a pipe is simply written to.
func Write(path string, fill func(io.Writer) error) error { return reworded(path, write(path, fill)) }

// Check returns the error that [Write] would surely meet at a path. It changes nothing there.
func Check(path string) error {
	if old, err := os.Stat(path); err == nil && old.IsDir() {
		return fmt.Errorf("cannot write %s: is a directory", path)
	} else if err == nil && !old.Mode().IsRegular() {
		return nil
	}
	f, _, err := createBeside(path)
	if err != nil {
		return reworded(path, err)
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

func reworded(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, pathErr.Err)
	}
	return err
}

// createBeside opens a new file in the folder of the file that a path leads to, and returns that target too.
func createBeside(path string) (f *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	f, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".holdfast-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return f, target, err
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(buffered(f, fill), f.Close())
	}
	f, path, err := createBeside(path)
	if err != nil {
		return err
	}
	temporary := f.Name()
	err = errors.Join(buffered(f, fill), f.Sync(), f.Close())
	if err == nil && exists {
		err = os.Chmod(temporary, old.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}

func buffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriter(f)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}
