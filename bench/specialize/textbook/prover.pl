% A model-elimination prover, over a theory of list concatenation.
% entry: prove(pos(cat(A, B, C)), [])
% goal: prove(pos(cat([a,b,c,d], [e], C)), [])
% goal: prove(pos(cat(A, B, [a,b,c])), [])
prove(Literal, Above) :- opposite(Literal, Negated), elem(Negated, Above).
prove(Literal, Above) :-
    axiom(Clause), opposite(Literal, Negated), pick(Literal, Clause, Rest),
    \+ among(Negated, Above), refute(Rest, [Literal|Above]).

refute([], _).
refute([L|Ls], Above) :- opposite(L, Goal), prove(Goal, Above), refute(Ls, Above).

opposite(pos(A), neg(A)).
opposite(neg(A), pos(A)).

elem(X, [X|_]).
elem(X, [_|T]) :- elem(X, T).

among(X, [Y|_]) :- X == Y.
among(X, [_|T]) :- among(X, T).

pick(X, [X|T], T).
pick(X, [H|T], [H|R]) :- pick(X, T, R).

axiom([pos(cat([], L, L))]).
axiom([pos(cat([H|X], Y, [H|Z])), neg(cat(X, Y, Z))]).
