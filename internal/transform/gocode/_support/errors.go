package support

import (
	"context"
	"errors"
)

// ErrOverflow is the error of an integer that leaves int64.
var ErrOverflow = errors.New("integer overflow: the result does not fit 64 bits")

// A programError is an error that a built-in or a connective raises.
type programError string

func (e programError) Error() string { return string(e) }

// An abort carries an error up to the exported function, which returns it.
type abort struct{ err error }

// raise ends the search with an error. It is kept out of line so that its callers can be inlined.
//
//go:noinline
func raise(err error) { panic(abort{err}) }

// recoverError stores the error of an abort, and lets any other panic go on.
func recoverError(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		*err = cause.err
	default:
		panic(cause)
	}
}

func checkContext(ctx context.Context) {
	if err := ctx.Err(); err != nil {
		raise(err)
	}
}
