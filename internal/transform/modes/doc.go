// Package modes infers the modes, types and determinism of a program from the
// inputs of its entries, as Mercury does, and restates it in a small
// intermediate form that has no logic variables.
//
// Rules are executed symbolically, left to right, so nothing is reordered. A
// variable of a rule is then free, bound to a term whose shape is known, or
// bound to an [Expr]: a ground value that is only known at run time. Each call
// pattern of a predicate (which parts are ground and of what type, which are
// free, which free ones are read later) becomes one [Proc]. What is known of a
// procedure's answers only grows, and its callers are analysed again until
// nothing changes.
//
// Degrees are ordinary values in the result. A failure step is a branch, and
// the abandoning of a derivation that can only end in bottom is a test, placed
// where the reference evaluator makes it: see bound.go.
//
// A program is well moded if its call patterns and the shapes of its answers
// (see partial.go) are few, and each result of an entry is ground or still free.
// [Analyze] returns a *[Refusal] for any other, and for any construct that it
// does not know.
package modes
