% Compiles lambda terms to combinators, and reduces them: the factorial of six.
compile(lam(X, Body), Code) :- !, compile(Body, Inner), abstract(X, Inner, Code).
compile(ap(F, A), ap(G, B)) :- !, compile(F, G), compile(A, B).
compile(T, T).

abstract(X, T, i) :- T == X, !.
abstract(X, T, ap(k, T)) :- \+ occurs(X, T), !.
abstract(X, ap(F, A), Code) :- abstract(X, F, G), abstract(X, A, B), simplify(G, B, Code).

simplify(ap(k, F), i, F) :- !.
simplify(ap(k, F), A, ap(ap(b, F), A)) :- !.
simplify(F, ap(k, A), ap(ap(c, F), A)) :- !.
simplify(F, A, ap(ap(s, F), A)).

occurs(X, T) :- T == X, !.
occurs(X, T) :- compound(T), functor(T, _, N), between(1, N, I), arg(I, T, A), occurs(X, A), !.

reduce(ap(F, A), Args, Value) :- !, reduce(F, [A|Args], Value).
reduce(N, [], N) :- integer(N), !.
reduce(Name, Args, Value) :- step(Name, Args, Next, Rest), reduce(Next, Rest, Value).

step(i, [X|Rest], X, Rest).
step(k, [X,_|Rest], X, Rest).
step(s, [F,G,X|Rest], F, [X, ap(G, X)|Rest]).
step(b, [F,G,X|Rest], F, [ap(G, X)|Rest]).
step(c, [F,G,X|Rest], F, [X,G|Rest]).
step(y, [F|Rest], F, [ap(y, F)|Rest]).
step(ifzero, [N,A,B|Rest], Next, Rest) :- reduce(N, [], V), ( V =:= 0 -> Next = A ; Next = B ).
step(op(Name), [A,B|Rest], V, Rest) :- reduce(A, [], X), reduce(B, [], Y), E =.. [Name, X, Y], V is E.

top :-
    compile(ap(y, lam(f, lam(n, ap(ap(ap(ifzero, n), 1), ap(ap(op(*), n), ap(f, ap(ap(op(-), n), 1))))))), Factorial),
    reduce(ap(Factorial, 6), [], 720).
