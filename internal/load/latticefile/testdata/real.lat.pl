% All numbers, between two bounds that are not numbers.
member(X) :- number(X).
member(-inf).
member(+inf).
bot(-inf).
top(+inf).
leq(-inf, _).
leq(_, +inf).
leq(X, Y) :- number(X), number(Y), X =< Y.
and_godel(X, Y, Z) :- Z is min(X, Y).
or_godel(X, Y, Z) :- Z is max(X, Y).
agr_add(X, Y, Z) :- Z is X + Y.
