% A search with a visited list: three of each party must cross a river.
% entry: cross(bank(M, C, near), Path)
% goal: cross(bank(s(s(s(0))), s(s(s(0))), near), Path)
cross(Start, Path) :- search(Start, [Start], Path).

search(bank(0, 0, far), Path, Path).
search(State, Visited, Path) :- row(State, Next), safe(Next), \+ elem(Next, Visited), search(Next, [Next|Visited], Path).

row(bank(M, C, near), bank(M1, C1, far)) :- load(A, B), plus(A, M1, M), plus(B, C1, C).
row(bank(M, C, far), bank(M1, C1, near)) :- load(A, B), plus(A, M, M1), plus(B, C, C1).

load(s(0), 0).
load(s(s(0)), 0).
load(s(0), s(0)).
load(0, s(0)).
load(0, s(s(0))).

safe(bank(M, C, _)) :- plus(M, FarM, s(s(s(0)))), plus(C, FarC, s(s(s(0)))), calm(M, C), calm(FarM, FarC).

calm(0, _).
calm(s(M), C) :- plus(C, _, s(M)).

plus(0, N, N).
plus(s(M), N, s(K)) :- plus(M, N, K).

elem(X, [X|_]).
elem(X, [_|T]) :- elem(X, T).
