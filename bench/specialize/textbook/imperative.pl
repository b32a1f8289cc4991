% An imperative language with an environment, running a known program.
% entry: power(Base, Exponent, Result)
% goal: power(2, 10, Result)
power(B, E, R) :- source(B, E, Program), exec(Program, [], Env), fetch(result, Env, R).

source(B, E, seq(let(base, int(B)), seq(let(limit, int(E)), seq(let(i, int(1)), seq(let(result, var(base)),
    while(less(var(i), var(limit)), seq(let(i, add(var(i), int(1))), let(result, mul(var(result), var(base)))))))))).

exec(skip, Env, Env).
exec(let(V, E), Env0, Env) :- value(E, Env0, X), put(Env0, V, X, Env).
exec(seq(A, B), Env0, Env) :- exec(A, Env0, Env1), exec(B, Env1, Env).
exec(if(C, A, _), Env0, Env) :- test(C, Env0), exec(A, Env0, Env).
exec(if(C, _, B), Env0, Env) :- \+ test(C, Env0), exec(B, Env0, Env).
exec(while(C, Body), Env0, Env) :- exec(if(C, seq(Body, while(C, Body)), skip), Env0, Env).

test(less(A, B), Env) :- value(A, Env, X), value(B, Env, Y), X < Y.

value(int(X), _, X).
value(var(V), Env, X) :- fetch(V, Env, X).
value(add(A, B), Env, Z) :- value(A, Env, X), value(B, Env, Y), Z is X + Y.
value(mul(A, B), Env, Z) :- value(A, Env, X), value(B, Env, Y), Z is X * Y.

put([], K, X, [K/X]).
put([K/_|Env], K, X, [K/X|Env]).
put([J/Y|Env0], K, X, [J/Y|Env]) :- K \== J, put(Env0, K, X, Env).

fetch(K, [K/X|_], X).
fetch(K, [J/_|Env], X) :- K \== J, fetch(K, Env, X).
