% Clauses that match the integer 1, and an & that bottom does not absorb.
member(X) :- number(X), 0 =< X, X =< 1.
bot(0).
top(1).
leq(X, Y) :- X =< Y.
and_drastic(1, Y, Y).
and_drastic(X, 1, X).
and_drastic(_, _, 0).
and_mean(X, Y, Z) :- Z is (X + Y) / 2.
and_luka(X, Y, Z) :- Z is max(0, X + Y - 1).
