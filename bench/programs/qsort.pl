% Quicksort of pseudo-random numbers: cuts, and garbage.
numbers(0, _, []) :- !.
numbers(N, Seed, [X|T]) :- X is (Seed * 1103515245 + 12345) mod 2147483648, M is N - 1, numbers(M, X, T).
split([], _, [], []).
split([X|T], P, [X|L], G) :- X =< P, !, split(T, P, L, G).
split([X|T], P, L, [X|G]) :- split(T, P, L, G).
qsort([], S, S).
qsort([P|T], S, Rest) :- split(T, P, L, G), qsort(G, Upper, Rest), qsort(L, S, [P|Upper]).
main(N) :- numbers(N, 1, L), qsort(L, _, []).
