% A tree that is mirrored twice.
% entry: flip_twice(T, R)
% goal: flip_twice(node(node(node(leaf(a), 1, leaf(b)), 2, node(leaf(c), 3, leaf(d))), 4, node(leaf(e), 5, node(leaf(f), 6, leaf(g)))), R)
flip_twice(T, R) :- flip(T, M), flip(M, R).

flip(leaf(X), leaf(X)).
flip(node(L, X, R), node(FR, X, FL)) :- flip(L, FL), flip(R, FR).
