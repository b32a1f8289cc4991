% Compiles a small imperative program for a stack machine, and runs it.
code(N, [push(N)|End], End) :- integer(N), !.
code(X, [load(X)|End], End) :- atom(X), !.
code(set(X, E), Code, End) :- !, code(E, Code, [store(X)|End]).
code((A, B), Code, End) :- !, code(A, Code, Rest), code(B, Rest, End).
code(while(Test, Body), [loop(T, B)|End], End) :- !, code(Test, T, []), code(Body, B, []).
code(E, Code, End) :- E =.. [Op, A, B], code(A, Code, Rest), code(B, Rest, [op(Op)|End]).

run([], Stack, Store, Stack, Store).
run([I|Code], Stack0, Store0, Stack, Store) :- step(I, Stack0, Store0, Stack1, Store1), run(Code, Stack1, Store1, Stack, Store).

step(push(N), Stack, Store, [N|Stack], Store).
step(load(X), Stack, Store, [V|Stack], Store) :- get(Store, X, V).
step(store(X), [V|Stack], Store0, Stack, Store) :- put(Store0, X, V, Store).
step(op(Op), [B,A|Stack], Store, [V|Stack], Store) :- operate(Op, A, B, V).
step(loop(Test, Body), Stack, Store0, Stack, Store) :-
    run(Test, [], Store0, [V], _),
    ( V =:= 0 -> Store = Store0 ; run(Body, [], Store0, _, Store1), step(loop(Test, Body), Stack, Store1, _, Store) ).

operate(+, A, B, V) :- V is A + B.
operate(*, A, B, V) :- V is A * B.
operate(<, A, B, V) :- ( A < B -> V = 1 ; V = 0 ).

get([X=V|_], X, V) :- !.
get([_|Store], X, V) :- get(Store, X, V).

put([], X, V, [X=V]).
put([X=_|Store], X, V, [X=V|Store]) :- !.
put([Entry|Store0], X, V, [Entry|Store]) :- put(Store0, X, V, Store).

top :-
    code((set(i, 0), set(sum, 0), while(i < 200, (set(i, i + 1), set(sum, sum + i * i)))), Code, []),
    run(Code, [], [], _, Store), get(Store, sum, 2686700).
