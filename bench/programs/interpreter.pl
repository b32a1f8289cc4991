solve(true, 1.0).
solve(both(A, B), D) :- solve(A, E), solve(B, F), D is E * F.
solve(test(G), 1.0) :- G.
solve(atom(A), D) :- rule(A, Weight, Body), solve(Body, E), D is Weight * E.
rule(app([], L, L), 1.0, true).
rule(app([H|T], L, [H|R]), 0.9999, atom(app(T, L, R))).
rule(rev([], []), 1.0, true).
rule(rev([H|T], R), 0.999, both(atom(rev(T, S)), atom(app(S, [H], R)))).
rule(upto(0, []), 1.0, true).
rule(upto(N, [N|T]), 1.0, both(test(N > 0), both(test(M is N - 1), atom(upto(M, T))))).
times(N) :- N > 0.
times(N) :- N > 1, M is N - 1, times(M).
main(Rounds, D) :- times(Rounds), solve(both(atom(upto(100, L)), atom(rev(L, _))), D).
