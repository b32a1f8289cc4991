% A rewriter with strategies as data, which differentiates and simplifies unknown expressions by known rules.
% entry: derivative(Expression, Result)
% goal: derivative(x * x * x + 3 * x + 7, Result)
% goal: derivative(sin(x * x) * (x + 1), Result)
:- op(800, xfx, ==>).
:- op(850, xfx, when).

derivative(E, Result) :- rewrite(then(outermost(rules(calculus)), bottom_up(try(rules(algebra)))), d(E), Result).

law(calculus, d(x) ==> 1).
law(calculus, d(C) ==> 0 when atomic(C)).
law(calculus, d(A + B) ==> d(A) + d(B)).
law(calculus, d(A * B) ==> d(A) * B + A * d(B)).
law(calculus, d(sin(A)) ==> cos(A) * d(A)).
law(calculus, d(cos(A)) ==> -1 * sin(A) * d(A)).
law(algebra, A + B ==> C when (number(A), number(B), C is A + B)).
law(algebra, 0 + A ==> A).
law(algebra, A + 0 ==> A).
law(algebra, 0 * _ ==> 0).
law(algebra, _ * 0 ==> 0).
law(algebra, 1 * A ==> A).
law(algebra, A * 1 ==> A).
law(algebra, A + B ==> 2 * A when A == B).

rewrite(rules(Set), T, U) :- law(Set, Law), fires(Law, T, U), !.
rewrite(try(S), T, U) :- ( rewrite(S, T, V) -> U = V ; U = T ).
rewrite(then(S1, S2), T, U) :- rewrite(S1, T, V), rewrite(S2, V, U).
rewrite(children(S), T, U) :- T =.. [F|Args], maplist(rewrite(S), Args, New), U =.. [F|New].
rewrite(bottom_up(S), T, U) :- rewrite(then(children(bottom_up(S)), S), T, U).
rewrite(outermost(S), T, U) :- rewrite(then(try(S), children(outermost(S))), T, U).

fires(T ==> U, T, U).
fires(T ==> U when Condition, T, U) :- call(Condition).
