% Infers the types of lambda terms, with polymorphic let by substitution.
type(_, N, int) :- integer(N), !.
type(Env, X, T) :- atom(X), !, lookup(Env, X, Binding), instance(Binding, T).
type(Env, lam(X, Body), fun(A, B)) :- type([X-mono(A)|Env], Body, B).
type(Env, ap(F, X), B) :- type(Env, F, fun(A, B)), type(Env, X, A).
type(Env, pair(X, Y), both(A, B)) :- type(Env, X, A), type(Env, Y, B).
type(Env, let(X, Value, Body), T) :- type(Env, Value, _), type([X-poly(Env, Value)|Env], Body, T).

lookup([X-Binding|_], X, Binding) :- !.
lookup([_|Env], X, Binding) :- lookup(Env, X, Binding).

instance(mono(T), T).
instance(poly(Env, Value), T) :- type(Env, Value, T).

top :-
    type([], let(id, lam(x, x), let(compose, lam(f, lam(g, lam(x, ap(f, ap(g, x))))),
        let(twice, lam(f, ap(ap(compose, f), f)), let(four, ap(ap(compose, twice), twice),
        let(many, ap(ap(compose, four), four), pair(ap(ap(many, id), 1), ap(ap(four, id), pair(2, 3)))))))), both(int, both(int, int))).
