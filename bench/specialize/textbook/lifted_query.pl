% The lifting interpreter over a small database, with any query in ground form.
% entry: ask(Query)
% goal: ask([t(grandparent, [v(x), v(y)])])
% goal: ask([t(elder, [t(ann, []), v(y)]), t(parent, [v(y), v(z)])])
ask(Query) :- database(Program), lift_all(Query, Goals, [], _), solve(Program, Goals).

database([
    [t(parent, [t(ann, []), t(bob, [])])],
    [t(parent, [t(bob, []), t(cat, [])])],
    [t(parent, [t(cat, []), t(dan, [])])],
    [t(grandparent, [v(x), v(z)]), t(parent, [v(x), v(y)]), t(parent, [v(y), v(z)])],
    [t(elder, [v(x), v(y)]), t(parent, [v(x), v(y)])],
    [t(elder, [v(x), v(z)]), t(parent, [v(x), v(y)]), t(elder, [v(y), v(z)])]
]).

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
