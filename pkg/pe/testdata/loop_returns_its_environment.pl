% entry: sum_to(N, S)
% goal: sum_to(4, S)
sum_to(N, S) :- run([while(n, [add(s, n), dec(n)]), add(s, s)], [n = N, s = 0], Env), get(s, Env, S).
run([], E, E) :- !.
run([C|Cs], E0, E) :- do(C, E0, E1), !, run(Cs, E1, E).
do(add(X, Y), E0, E) :- get(X, E0, A), get(Y, E0, B), V is A + B, set(X, V, E0, E).
do(dec(X), E0, E) :- get(X, E0, A), V is A - 1, set(X, V, E0, E).
do(while(X, Body), E0, E) :- get(X, E0, A), ( A > 0 -> run(Body, E0, E1), do(while(X, Body), E1, E) ; E = E0 ).
get(K, [K = V|_], V) :- !.
get(K, [_|E], V) :- get(K, E, V).
set(K, V, [K = _|E], [K = V|E]) :- !.
set(K, V, [B|E0], [B|E]) :- set(K, V, E0, E).

% ---- residual
% Specialized for: sum_to(N, S)

% The entry sum_to(N, S).
sum_to(N, S) :-
    (N > 0 -> S1 is 0 + N, N1 is N - 1, do_n_s(N1, S1, E1) ; E1 = [n = N, s = 0]),
    E1 = [n = _, s = V],
    S is V + V.

% do_n_s(V, V1, E1) stands for do(while(n, [add(s, n), dec(n)]), [n = V, s = V1], E1).
do_n_s(N, S, E1) :- (N > 0 -> S1 is S + N, N1 is N - 1, do_n_s(N1, S1, E1) ; E1 = [n = N, s = S]).
