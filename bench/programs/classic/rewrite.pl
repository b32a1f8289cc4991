% A tautology checker in the style of Boyer and Moore: rewrite with functor/3 and
% arg/3 until only if/3 is left, then split on cases.
rewrite(Atom, Atom) :- atomic(Atom), !.
rewrite(Old, New) :-
    functor(Old, F, N), functor(Mid, F, N), rewrite_args(N, Old, Mid),
    ( equal(Mid, Next), rewrite(Next, New) ; New = Mid ), !.

rewrite_args(0, _, _) :- !.
rewrite_args(N, Old, Mid) :- arg(N, Old, A), arg(N, Mid, B), rewrite(A, B), M is N - 1, rewrite_args(M, Old, Mid).

equal(and(P, Q), if(P, if(Q, t, f), f)).
equal(or(P, Q), if(P, t, if(Q, t, f))).
equal(not(P), if(P, f, t)).
equal(implies(P, Q), if(P, if(Q, t, f), t)).
equal(iff(P, Q), and(implies(P, Q), implies(Q, P))).
equal(if(if(A, B, C), D, E), if(A, if(B, D, E), if(C, D, E))).
equal(append(append(A, B), C), append(A, append(B, C))).
equal(reverse(append(A, B)), append(reverse(B), reverse(A))).
equal(length(reverse(A)), length(A)).
equal(member(X, append(A, B)), or(member(X, A), member(X, B))).
equal(member(X, reverse(A)), member(X, A)).
equal(plus(A, B), C) :- sum(A, B, C).
equal(times(A, B), C) :- times(A, B, C).
equal(difference(A, A), zero).
equal(lessp(A, B), C) :- lessp(A, B, C).
equal(zerop(A), or(same(A, zero), not(numberp(A)))).
equal(greaterp(A, B), lessp(B, A)).
equal(fix(A), if(numberp(A), A, zero)).
equal(remainder(A, A), zero).
equal(remainder(_, one), zero).
equal(quotient(A, one), fix(A)).
equal(even(A), if(zerop(A), t, odd(sub1(A)))).
equal(double(A), plus(A, A)).
equal(square(A), times(A, A)).
equal(power(A, plus(B, C)), times(power(A, B), power(A, C))).
equal(power(A, times(B, C)), power(power(A, B), C)).
equal(gcd(times(A, C), times(B, C)), times(C, gcd(A, B))).
equal(divides(A, B), zerop(remainder(B, A))).
equal(lesseqp(A, B), not(lessp(B, A))).
equal(greatereqp(A, B), not(lessp(A, B))).
equal(boolean(A), or(same(A, t), same(A, f))).
equal(nlistp(A), not(listp(A))).
equal(last(append(A, B)), if(listp(B), last(B), last(A))).
equal(flatten(cons(A, B)), append(flatten(A), flatten(B))).
equal(count(X, sorted(A)), count(X, A)).
equal(nth(nil, I), if(zerop(I), nil, zero)).
equal(same(plus(A, B), zero), and(zerop(A), zerop(B))).
equal(same(plus(A, B), plus(A, C)), same(fix(B), fix(C))).
equal(same(zero, difference(A, B)), not(lessp(B, A))).
equal(same(append(A, B), append(A, C)), same(B, C)).

sum(plus(A, B), C, plus(A, plus(B, C))) :- !.
sum(A, add1(B), if(numberp(B), add1(plus(A, B)), add1(A))).

times(A, plus(B, C), plus(times(A, B), times(A, C))) :- !.
times(times(A, B), C, times(A, times(B, C))).

lessp(remainder(_, B), B, not(zerop(B))) :- !.
lessp(plus(A, B), plus(A, C), lessp(B, C)).

tautology(P, True, False) :-
    (   holds(P, t, True) -> true
    ;   holds(P, f, False) -> fail
    ;   P = if(If, Then, Else),
        (   holds(If, t, True) -> tautology(Then, True, False)
        ;   holds(If, f, False) -> tautology(Else, True, False)
        ;   tautology(Then, [If|True], False), tautology(Else, True, [If|False])
        )
    ), !.

holds(Value, Value, _) :- !.
holds(P, _, Known) :- among(P, Known).

among(X, [X|_]) :- !.
among(X, [_|Xs]) :- among(X, Xs).

top :-
    X = p(plus(plus(a, b), plus(c, zero))),
    Y = p(times(times(a, b), plus(c, d))),
    Z = p(reverse(append(append(a, b), nil))),
    U = same(plus(a, b), difference(x, y)),
    W = lessp(remainder(a, b), member(a, length(b))),
    rewrite(implies(and(implies(X, Y), and(implies(Y, Z), and(implies(Z, U), implies(U, W)))), implies(X, W)), Cases),
    tautology(Cases, [], []).
