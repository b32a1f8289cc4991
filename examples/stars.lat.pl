% Hotel stars as a lattice file: four degrees in a chain.
member(Stars) :- rank(Stars, _).
bot(none).
top(three).
leq(X, Y) :- rank(X, M), rank(Y, N), M =< N.

and_low(X, Y, X) :- leq(X, Y), !.
and_low(_, Y, Y).
agr_mid(X, Y, Z) :- rank(X, M), rank(Y, N), K is (M + N) // 2, rank(Z, K).
agr_not(X, Y) :- rank(X, M), N is 3 - M, rank(Y, N).

rank(none, 0).
rank(one, 1).
rank(two, 2).
rank(three, 3).
