// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A File collects the new content of a path. The path keeps its old content
// until [File.Commit].
type File struct {
	file *os.File
	// name is the path as the user gave it. Target is the file to replace, with
	// links followed; it is empty for a device or a pipe, which is written to directly.
	name, target string
}

// Create starts to replace the file at path, whose permissions are kept.
func Create(path string) (*File, error) {
	f := &File{name: path, target: path}
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f.target = ""
		f.file, err = os.OpenFile(path, os.O_WRONLY, 0)
		return f, f.explain(err)
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		f.target = resolved
	}
	draft := filepath.Join(filepath.Dir(f.target), ".fuzzpe-"+rand.Text())
	f.file, err = os.OpenFile(draft, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && exists {
		err = f.file.Chmod(old.Mode().Perm())
		if err != nil {
			f.Discard()
		}
	}
	return f, f.explain(err)
}

// Write replaces the file at path with data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Commit()
}

func (f *File) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	return n, f.explain(err)
}

// CopyTo writes the content collected so far to w.
func (f *File) CopyTo(w io.Writer) error {
	if f.target == "" {
		return nil
	}
	_, err := io.Copy(w, io.NewSectionReader(f.file, 0, 1<<62))
	return err
}

// Commit puts the new content in place.
func (f *File) Commit() error {
	if f.target == "" {
		return f.explain(f.file.Close())
	}
	err := errors.Join(f.file.Sync(), f.file.Close())
	if err == nil {
		err = os.Rename(f.file.Name(), f.target)
	}
	return f.explain(err)
}

// Discard drops the new content. After [File.Commit] it does nothing.
func (f *File) Discard() {
	// Both calls fail only if there is nothing left to clean up.
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// explain names the user's path in an error, in place of the draft's.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}
