% Each rotation of a tree, cut off at its zeros.
% entry: rotate_prune(T, R)
% goal: rotate_prune(node(node(leaf(s(0)), s(0), leaf(0)), s(s(0)), node(leaf(0), 0, node(leaf(s(0)), s(0), leaf(0)))), R)
rotate_prune(T, R) :- rotate(T, M), prune(M, R).

rotate(leaf(N), leaf(N)).
rotate(node(L, N, R), node(RL, N, RR)) :- rotate(L, RL), rotate(R, RR).
rotate(node(L, N, R), node(RR, N, RL)) :- rotate(L, RL), rotate(R, RR).

prune(leaf(N), leaf(N)).
prune(node(_, 0, _), leaf(0)).
prune(node(L, s(N), R), node(PL, s(N), PR)) :- prune(L, PL), prune(R, PR).
