% An interpreter of a small imperative language with procedures and output, running a known program.
% entry: collatz(N, Steps)
% goal: collatz(27, Steps)
% goal: collatz(6, Steps)
:- op(800, xfx, :=).

collatz(N, Steps) :- program(Procs, Main), run(Main, Procs, [n-N], Env), lookup(steps, Env, Steps).

program([proc(next, [k], [if(k mod 2 =:= 0, [result := k // 2], [result := 3 * k + 1])])],
        [steps := 0,
         peak := n,
         while(n > 1,
               [invoke(n, next, [n]),
                steps := steps + 1,
                if(n > peak, [peak := n], [])]),
         print(peak)]).

run([], _, Env, Env).
run([S|Ss], Procs, Env0, Env) :- statement(S, Procs, Env0, Env1), run(Ss, Procs, Env1, Env).

statement(V := E, _, Env0, Env) :- !, eval(E, Env0, X), store(V, X, Env0, Env).
statement(if(C, Then, Else), Procs, Env0, Env) :- !,
    (   holds(C, Env0)
    ->  run(Then, Procs, Env0, Env)
    ;   run(Else, Procs, Env0, Env)
    ).
statement(while(C, Body), Procs, Env0, Env) :-
    holds(C, Env0), !,
    run(Body, Procs, Env0, Env1),
    statement(while(C, Body), Procs, Env1, Env).
statement(while(_, _), _, Env, Env) :- !.
statement(print(E), _, Env, Env) :- !, eval(E, Env, X), write(X), nl.
statement(invoke(V, Name, Args), Procs, Env0, Env) :-
    memberchk(proc(Name, Params, Body), Procs), !,
    bind(Params, Args, Env0, Frame0),
    run(Body, Procs, Frame0, Frame),
    lookup(result, Frame, X),
    store(V, X, Env0, Env).
statement(S, _, _, _) :- throw(error(unknown_statement(S), _)).

bind([], [], _, []).
bind([P|Ps], [A|As], Env, [P-X|Frame]) :- eval(A, Env, X), bind(Ps, As, Env, Frame).

holds(not(C), Env) :- !, \+ holds(C, Env).
holds(and(A, B), Env) :- !, holds(A, Env), holds(B, Env).
holds(C, Env) :- C =.. [Op, A, B], eval(A, Env, X), eval(B, Env, Y), compares(Op, X, Y).

compares(<, X, Y) :- X < Y.
compares(>, X, Y) :- X > Y.
compares(=:=, X, Y) :- X =:= Y.

eval(N, _, N) :- number(N), !.
eval(V, Env, X) :- atom(V), !, lookup(V, Env, X).
eval(E, Env, Z) :- E =.. [Op, A, B], eval(A, Env, X), eval(B, Env, Y), apply_op(Op, X, Y, Z).

apply_op(+, X, Y, Z) :- Z is X + Y.
apply_op(-, X, Y, Z) :- Z is X - Y.
apply_op(*, X, Y, Z) :- Z is X * Y.
apply_op(//, X, Y, Z) :- Z is X // Y.
apply_op(mod, X, Y, Z) :- Z is X mod Y.

lookup(K, [K-V|_], X) :- !, X = V.
lookup(K, [_|Env], X) :- lookup(K, Env, X).

store(K, V, [], [K-V]).
store(K, V, [K-_|Env], [K-V|Env]) :- !.
store(K, V, [B|Env0], [B|Env]) :- store(K, V, Env0, Env).
