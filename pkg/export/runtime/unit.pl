fz_member(Term, D) :-
    fz_unit(Term, D).

fz_number(Number, D) :-
    fz_unit(Number, D).

fz_degree_shape(_) :-
    fail.

fz_leq(X, Y) :-
    fz_at_most(X, Y).

fz_source(D, Term) :-
    fz_rounded(D, Term).
