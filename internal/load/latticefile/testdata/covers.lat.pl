% The author listed only neighbours, so the order is not transitive.
member(X) :- members(Xs), member(X, Xs).
members([none, low, high, top]).
bot(none).
top(top).
leq(X, X). leq(none, low). leq(low, high). leq(high, top). leq(none, top). leq(none, high).
and_min(X, Y, Z) :- members(Xs), nth0(I, Xs, X), nth0(J, Xs, Y), K is min(I, J), nth0(K, Xs, Z).
