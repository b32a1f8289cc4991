% Costs: the order runs downwards, and an atom is the bottom.
member(never).
member(N) :- integer(N), N >= 0.
bot(never).
top(0).
leq(never, _) :- !.
leq(X, Y) :- X >= Y.
and_add(never, _, never) :- !.
and_add(_, never, never) :- !.
and_add(X, Y, Z) :- Z is X + Y.
