% Unification on a ground representation, with one of the terms known.
% entry: unify(t(p, [v(1), t(f, [v(1), t(a, [])]), v(2)]), Term, Mgu)
% goal: unify(t(p, [v(1), t(f, [v(1), t(a, [])]), v(2)]), t(p, [t(g, [v(3)]), t(f, [v(4), v(3)]), t(b, [])]), Mgu)
% goal: unify(t(p, [v(1), t(f, [v(1), t(a, [])]), v(2)]), t(p, [v(3), v(4), v(4)]), Mgu)
unify(A, B, Mgu) :- unify(A, B, [], Mgu).

unify(v(N), T, S0, S) :- bound(N, S0, Value), unify(Value, T, S0, S).
unify(v(N), T, S0, S) :- free(N, S0), bind(N, T, S0, S).
unify(t(F, As), v(N), S0, S) :- unify(v(N), t(F, As), S0, S).
unify(t(F, As), t(F, Bs), S0, S) :- unify_all(As, Bs, S0, S).

unify_all([], [], S, S).
unify_all([A|As], [B|Bs], S0, S) :- unify(A, B, S0, S1), unify_all(As, Bs, S1, S).

bind(N, v(N), S, S).
bind(N, v(M), S0, S) :- N \== M, bound(M, S0, Value), bind(N, Value, S0, S).
bind(N, v(M), S, [N/v(M)|S]) :- N \== M, free(M, S).
bind(N, t(F, As), S, [N/t(F, As)|S]) :- not(inside(N, t(F, As), S)).

inside(N, v(N), _).
inside(N, v(M), S) :- bound(M, S, Value), inside(N, Value, S).
inside(N, t(_, As), S) :- elem(A, As), inside(N, A, S).

bound(N, S, Value) :- elem(N/Value, S).
free(N, S) :- not(bound(N, S, _)).

elem(X, [X|_]).
elem(X, [_|T]) :- elem(X, T).
