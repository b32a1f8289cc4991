// Package threshold builds reductants, and completes programs with them.
//
// A derivation follows one rule at a time, so where degrees are only partly
// ordered no derivation may reach the supremum of what an atom's rules give.
// A reductant is one more rule that does. A PE-reductant joins the leaves of an
// unfolding tree of the atom, and so has done part of its work ahead of time;
// thresholds keep that tree small.
//
// [Reduce] is Algorithm 1 and Definition 3.2 of "Efficient Reductants Calculi using
// Partial Evaluation Techniques with Thresholding", whose steps are marked in
// internal/transform/reductant. [Complete] takes its degrees from the least model.
package threshold
