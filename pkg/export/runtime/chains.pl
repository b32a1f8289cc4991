fz_member(Term, Term) :-
    fz_above(Term, _).

fz_degree_shape(_) :-
    fail.

fz_leq(X, Y) :-
    fz_above(X, Above),
    fz_in(Y, Above).

fz_source(D, D).

fz_inf(X, Y, Z) :-
    fz_below(X, Xs),
    fz_below(Y, Ys),
    fz_first_common(Xs, Ys, Z).

fz_sup(X, Y, Z) :-
    fz_above(X, Xs),
    fz_above(Y, Ys),
    fz_first_common(Xs, Ys, Z).

fz_first_common([X|Xs], Ys, Z) :-
    (   fz_in(X, Ys)
    ->  Z = X
    ;   fz_first_common(Xs, Ys, Z)
    ).
