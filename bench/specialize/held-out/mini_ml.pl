% An interpreter of a functional language with closures, recursion and lists, running a known program.
% entry: sum_of_squares(List, Sum)
% goal: sum_of_squares([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5], Sum)
sum_of_squares(List, Sum) :- source(Program), eval(Program, [input = List], Sum).

source(let(square, fn(x, prim(times, [id(x), id(x)])),
       letrec(total, xs,
              if(prim(null, [id(xs)]),
                 num(0),
                 prim(plus, [app(id(square), prim(head, [id(xs)])), app(id(total), prim(tail, [id(xs)]))])),
              app(id(total), id(input))))).

eval(num(N), _, N).
eval(bool(B), _, B).
eval(id(X), Env, V) :- find(X, Env, V).
eval(fn(X, Body), Env, closure(X, Body, Env)).
eval(let(X, E, Body), Env, V) :- eval(E, Env, W), eval(Body, [X = W|Env], V).
eval(letrec(F, X, E, Body), Env, V) :- eval(Body, [F = recursive(F, X, E, Env)|Env], V).
eval(if(C, T, E), Env, V) :-
    eval(C, Env, B),
    ( B == true -> eval(T, Env, V) ; eval(E, Env, V) ).
eval(app(F, A), Env, V) :- eval(F, Env, Function), eval(A, Env, Argument), apply_to(Function, Argument, V).
eval(prim(Op, Args), Env, V) :- eval_all(Args, Env, Values), primitive(Op, Values, V).

eval_all([], _, []).
eval_all([E|Es], Env, [V|Vs]) :- eval(E, Env, V), eval_all(Es, Env, Vs).

apply_to(closure(X, Body, Env), A, V) :- !, eval(Body, [X = A|Env], V).
apply_to(recursive(F, X, Body, Env), A, V) :- !, eval(Body, [X = A, F = recursive(F, X, Body, Env)|Env], V).
apply_to(Other, _, _) :- format("not a function: ~w~n", [Other]), fail.

primitive(plus, [A, B], C) :- C is A + B.
primitive(minus, [A, B], C) :- C is A - B.
primitive(times, [A, B], C) :- C is A * B.
primitive(less, [A, B], R) :- ( A < B -> R = true ; R = false ).
primitive(null, [L], R) :- ( L == [] -> R = true ; R = false ).
primitive(head, [[H|_]], H).
primitive(tail, [[_|T]], T).
primitive(cons, [H, T], [H|T]).

find(X, [Y = W|Env], V) :- ( X == Y -> V = W ; find(X, Env, V) ).
find(X, [], _) :- format("unbound: ~w~n", [X]), fail.
