// Package agreement has only a test. It runs each built-in and library predicate
// in every way that fuzzpe has, and in SWI-Prolog, and wants the same answers.
package agreement
