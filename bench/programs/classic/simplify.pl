% Multiplies out a formula, and simplifies it bottom up.
expand(X, X) :- atomic(X), !.
expand(A + B, C + D) :- !, expand(A, C), expand(B, D).
expand(A * B, E) :- expand(A, C), expand(B, D), distribute(C, D, E).

distribute(A + B, C, D + E) :- !, distribute(A, C, D), distribute(B, C, E).
distribute(A, B + C, D + E) :- !, distribute(A, B, D), distribute(A, C, E).
distribute(A, B, A * B).

simplify(X, X) :- atomic(X), !.
simplify(T, Simple) :- T =.. [Op, A, B], simplify(A, C), simplify(B, D), combine(Op, C, D, Simple).

combine(+, 0, X, X) :- !.
combine(+, X, 0, X) :- !.
combine(+, X, Y, Z) :- number(X), number(Y), !, Z is X + Y.
combine(+, X, Y, X + Y).
combine(*, 0, _, 0) :- !.
combine(*, _, 0, 0) :- !.
combine(*, 1, X, X) :- !.
combine(*, X, 1, X) :- !.
combine(*, X, Y, Z) :- number(X), number(Y), !, Z is X * Y.
combine(*, X, Y, X * Y).

top :- expand((x + 1 + 0) * (y + 2 + x) * (1 + z + 0) * (x + y + 3) * (2 + w), Sum), simplify(Sum, _ + _).
