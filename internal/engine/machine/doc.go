// Package machine is the compiled evaluator: an abstract machine in the family
// of Warren's, with degrees. It gives the answers, steps and errors of package
// reference, which defines them. [Compile] makes a [Program], and [Program.Prepare]
// a [Goal]. Both are safe for concurrent use; each run has a [Machine] to itself.
//
// # Terms
//
// A term is a cell of 64 bits with no Go pointer in it. Compounds and variables
// live on the heap, one array that starts with the program's ground terms. Every
// binding is written on the trail. Backtracking cuts the heap back, and a sliding
// collector of two generations reclaims the garbage of code that never backtracks.
// The variables of a running rule are slots in a second array: its environment.
//
// # Degrees
//
// The reference evaluator keeps the whole goal. The machine keeps what is to be
// done with the degree of the formula that is running: first its context, a
// register that says "min(cap, weight op degree)", then a chain of frames. All
// code is in tail position: it ends by giving a degree to the context, or by
// calling a predicate that will.
//
// For "A op B" the machine pushes a frame, the hole, and runs A in an empty
// context. A's degree pops the frame and is weighed into the old context, in
// which B then runs. Where op is associative and the context already has it, the
// two weights become one; on the unit lattice a minimum only lowers the cap. So
// a loop through weighted rules pushes nothing. Otherwise the old context is
// spilled into a frame.
//
// A derivation is abandoned when the bound of the whole goal is bottom or below
// the threshold. Flags in the context usually settle that at once. If they do
// not, the bound is carried up the frames, each of which remembers the verdicts
// that passed through it, so that the next walk stops there.
//
// # Calls
//
// A procedure is a table with a row for each rule that a call may match, those
// of similar predicates included. A ground fact is only its row. The call's
// bound arguments select rows: by bit sets in a small table, by an index
// built on first use in a large one. A large table of rules is first divided
// into small ones by the key of one argument. A rule's head and its guards, the tests
// that its body starts with, run before any choice point is made, and one is
// made only if a later rule fits too. The steps of a rule that is ruled out
// ahead of time are owed, and counted if backtracking passes where it stood.
// Rules that only search or copy a list run as loops, which count the same steps.
//
// # Control
//
// A construct that searches, such as \+ or findall, pushes a choice point for
// the end of its search and a frame for its answers, and runs on the same
// stacks. A formula that is built at run time is compiled when it is called,
// once for each shape. Nothing recurses in Go over terms or goals made at run time.
package machine
