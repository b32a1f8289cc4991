% An interpreter for the ground representation, which lifts each clause to use it.
% entry: solve([[t(cat, [t(nil, []), v(l), v(l)])], [t(cat, [t(cons, [v(h), v(x)]), v(y), t(cons, [v(h), v(z)])]), t(cat, [v(x), v(y), v(z)])]], [t(cat, [A, B, C])])
% goal: solve([[t(cat, [t(nil, []), v(l), v(l)])], [t(cat, [t(cons, [v(h), v(x)]), v(y), t(cons, [v(h), v(z)])]), t(cat, [v(x), v(y), v(z)])]], [t(cat, [A, B, t(cons, [t(a, []), t(cons, [t(b, []), t(cons, [t(c, []), t(nil, [])])])])])])
solve(_, []).
solve(Program, [Goal|Goals]) :- lifted(Program, [Goal|Body]), solve(Program, Body), solve(Program, Goals).

lifted([Clause|_], Lifted) :- lift_all(Clause, Lifted, [], _).
lifted([_|Clauses], Lifted) :- lifted(Clauses, Lifted).

lift(v(N), X, [], [N/X]).
lift(v(N), X, [N/X|Env], [N/X|Env]).
lift(v(N), X, [M/Y|Env], [M/Y|Env1]) :- N \== M, lift(v(N), X, Env, Env1).
lift(t(F, Args), t(F, Lifted), Env0, Env) :- lift_all(Args, Lifted, Env0, Env).

lift_all([], [], Env, Env).
lift_all([T|Ts], [L|Ls], Env0, Env) :- lift(T, L, Env0, Env1), lift_all(Ts, Ls, Env1, Env).
