package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// MaxSize is the file size limit. It admits some ten million facts, which take
// gigabytes once loaded.
const MaxSize = 256 << 20

// ReadFile returns the bytes of a file, within the size limit.
func ReadFile(path string) ([]byte, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return ReadAll(path, f)
}

// Open opens a file that is to be read as a stream.
func Open(path string) (*os.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return f, nil
}

// ReadAll returns the bytes of a stream, such as standard input, within the size limit.
func ReadAll(name string, r io.Reader) ([]byte, error) {
	var data bytes.Buffer
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > MaxSize {
				return nil, tooLarge(name)
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := data.ReadFrom(io.LimitReader(r, MaxSize+1)); err != nil {
		return nil, unreadable(name, err)
	}
	if data.Len() > MaxSize {
		return nil, tooLarge(name)
	}
	return data.Bytes(), nil
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

func tooLarge(name string) error {
	return fmt.Errorf("%s is past the file size limit of %d MiB; split it into several files", name, MaxSize>>20)
}
