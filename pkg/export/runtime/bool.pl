fz_member(Term, D) :-
    fz_number(Term, D).

fz_number(Number, D) :-
    fz_unit(Number, X),
    D is integer(X),
    D =:= X.

fz_degree_shape(_) :-
    fail.

fz_leq(X, Y) :-
    X =< Y.

fz_source(D, D).
