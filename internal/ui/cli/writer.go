package cli

import (
	"bufio"
	"io"
	"sync"
	"time"
)

// flushDelay is the longest that an answer waits in the buffer.
const flushDelay = 20 * time.Millisecond

// A promptWriter buffers output, but never for long: answers show as they are
// found, and a million of them still cost few system calls.
type promptWriter struct {
	mutex   sync.Mutex
	buffer  *bufio.Writer
	pending bool
	onError func()
}

func newPromptWriter(w io.Writer, onError func()) *promptWriter {
	return &promptWriter{buffer: bufio.NewWriterSize(w, 64<<10), onError: onError}
}

func (w *promptWriter) Write(data []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.pending {
		w.pending = true
		// The buffer keeps its error for the last Flush.
		time.AfterFunc(flushDelay, func() { _ = w.Flush() })
	}
	n, err := w.buffer.Write(data)
	return n, w.noted(err)
}

// Flush writes out the buffer, and returns the first error of any write.
func (w *promptWriter) Flush() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.pending = false
	return w.noted(w.buffer.Flush())
}

// Close flushes the buffer. Whatever is written afterwards is dropped.
func (w *promptWriter) Close() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	err := w.buffer.Flush()
	w.buffer.Reset(io.Discard)
	return err
}

func (w *promptWriter) noted(err error) error {
	if err != nil {
		w.onError()
	}
	return err
}

// before returns a writer to other that keeps its place after what w was given,
// as it must when both reach one terminal.
func (w *promptWriter) before(other io.Writer) io.Writer { return orderedWriter{w, other} }

type orderedWriter struct {
	earlier *promptWriter
	io.Writer
}

func (w orderedWriter) Write(data []byte) (int, error) {
	if err := w.earlier.Flush(); err != nil {
		return 0, err
	}
	return w.Writer.Write(data)
}
