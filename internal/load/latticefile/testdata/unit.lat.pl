% The unit lattice, spelt out.
member(X) :- number(X), 0 =< X, X =< 1.
members([0.0, 0.25, 0.5, 0.75, 1.0]).
distance(X, Y, Z) :- Z is abs(Y - X).
leq(X, Y) :- X =< Y.
bot(0.0).
top(1.0).
supremum(X, Y, Z) :- Z is max(X, Y).

and_prod(X, Y, Z) :- Z is X * Y.
and_godel(X, Y, Z) :- Z is min(X, Y).
and_luka(X, Y, Z) :- Z is max(X + Y - 1.0, 0.0).
or_prod(X, Y, Z) :- Both is X * Y, Sum is X + Y, Z is Sum - Both.
or_godel(X, Y, Z) :- Z is max(X, Y).
or_luka(X, Y, Z) :- Z is min(X + Y, 1).
agr_aver(X, Y, Z) :- Z is (X + Y) / 2.
agr_very(X, Y) :- Y is X ** 2.

tnorm(godel).
tconorm(godel).
