% A meta-interpreter whose object program is facts, with built-ins called as terms.
solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(G) :- built_in(G), !, call(G).
solve(G) :- rule(G, Body), solve(Body).

built_in(_ is _). built_in(_ =< _). built_in(_ > _). built_in(_ = _).

rule(app([], Ys, Ys), true).
rule(app([X|Xs], Ys, [X|Zs]), app(Xs, Ys, Zs)).
rule(split([], _, [], []), true).
rule(split([X|Xs], P, [X|Ls], Gs), (X =< P, split(Xs, P, Ls, Gs))).
rule(split([X|Xs], P, Ls, [X|Gs]), (X > P, split(Xs, P, Ls, Gs))).
rule(qsort([], []), true).
rule(qsort([P|Xs], Ys), (split(Xs, P, Ls, Gs), qsort(Ls, As), qsort(Gs, Bs), app(As, [P|Bs], Ys))).
rule(numbers(0, _, []), true).
rule(numbers(N, Seed, [X|Xs]), (N > 0, X is (Seed * 37 + 11) mod 101, M is N - 1, numbers(M, X, Xs))).

top :- solve((numbers(50, 1, Xs), qsort(Xs, [A, B|_]), A =< B)).
