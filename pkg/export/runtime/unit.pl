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

% A lattice file is given 0 and 1 as its own bot/1 and top/1 spell them.
fz_spelt(X, Spelt) :-
    (   X == 0.0 -> once(fz_lattice(bot(Spelt)))
    ;   X == 1.0 -> once(fz_lattice(top(Spelt)))
    ;   Spelt = X
    ).
