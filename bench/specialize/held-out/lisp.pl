% A Lisp with global definitions, running a known program on an unknown number.
% entry: main(N, Value)
% goal: main(12, Value)
main(N, Value) :- evaluate([list, [fib, n], [fact, n]], [bound(n, N)], Value).

defun(fib, [n], [cond, [[<, n, 2], n], [t, [+, [fib, [-, n, 1]], [fib, [-, n, 2]]]]]).
defun(fact, [n], [loop, n, 1]).
defun(loop, [n, acc], [if, [zerop, n], acc, [let, [[m, [-, n, 1]]], [loop, m, [*, n, acc]]]]).
defun(cadr, [l], [car, [cdr, l]]).

evaluate(X, _, X) :- integer(X), !.
evaluate(t, _, t) :- !.
evaluate(nil, _, []) :- !.
evaluate(X, Env, V) :- atom(X), !, memberchk(bound(X, W), Env), V = W.
evaluate([quote, X], _, X) :- !.
evaluate([if, C, T, E], Env, V) :- !,
    evaluate(C, Env, Test),
    ( Test \== [] -> evaluate(T, Env, V) ; evaluate(E, Env, V) ).
evaluate([cond|Clauses], Env, V) :- !, evcon(Clauses, Env, V).
evaluate([let, Bindings, Body], Env, V) :- !, extend(Bindings, Env, Env, Inner), evaluate(Body, Inner, V).
evaluate([F|Args], Env, V) :- evlis(Args, Env, Values), funcall(F, Values, V).

evcon([], _, []).
evcon([[C, E]|_], Env, V) :- evaluate(C, Env, Test), Test \== [], !, evaluate(E, Env, V).
evcon([_|Clauses], Env, V) :- evcon(Clauses, Env, V).

evlis([], _, []).
evlis([A|As], Env, [V|Vs]) :- evaluate(A, Env, V), evlis(As, Env, Vs).

extend([], _, Env, Env).
extend([[X, E]|Bs], Outer, Env0, Env) :- evaluate(E, Outer, V), extend(Bs, Outer, [bound(X, V)|Env0], Env).

funcall(F, Values, V) :- defun(F, Params, Body), !, pairlis(Params, Values, Env), evaluate(Body, Env, V).
funcall(list, Values, Values) :- !.
funcall(car, [[H|_]], H) :- !.
funcall(cdr, [[_|T]], T) :- !.
funcall(cons, [H, T], [H|T]) :- !.
funcall(zerop, [N], V) :- !, truth(N =:= 0, V).
funcall(<, [A, B], V) :- !, truth(A < B, V).
funcall(Op, [A, B], V) :- member(Op, [+, -, *]), !, E =.. [Op, A, B], V is E.
funcall(F, _, _) :- write('undefined function '), write(F), nl, fail.

truth(Goal, t) :- call(Goal), !.
truth(_, []).

pairlis([], [], []).
pairlis([P|Ps], [V|Vs], [bound(P, V)|Env]) :- pairlis(Ps, Vs, Env).
