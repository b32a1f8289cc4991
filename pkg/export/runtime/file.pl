fz_member(Infinity, D) :-
    float(Infinity),
    abs(Infinity) =:= inf,
    ( fz_top(Bound) ; fz_bottom(Bound) ),
    catch(Bound =:= Infinity, error(_, _), fail),
    !,
    D = Bound.
fz_member(Term, D) :-
    ground(Term),
    (   ( fz_top(Term) ; fz_bottom(Term) ; fz_holds(member(Term)) )
    ->  true
    ),
    fz_bottom(Bottom),
    (   fz_leq(Term, Bottom), fz_leq(Bottom, Term)
    ->  D = Bottom
    ;   D = Term
    ).

fz_number(Number, D) :-
    fz_member(Number, D).

fz_leq(X, Y) :-
    (   X == Y
    ->  true
    ;   fz_holds(leq(X, Y))
    ).

fz_source(D, D).

fz_holds(Goal) :-
    \+ \+ catch(fz_lattice(Goal), error(_, _), fail).

% The bounds of two degrees that the lattice file does not give.
fz_sup(X, Y, Z) :-
    (   fz_leq(Y, X) -> Z = X
    ;   fz_leq(X, Y) -> Z = Y
    ;   fz_above(X, Xs), fz_above(Y, Ys), lists:member(Z0, Xs), fz_in(Z0, Ys) -> Z = Z0
    ;   fz_undefined('@sup')
    ).

fz_inf(X, Y, Z) :-
    (   fz_leq(X, Y) -> Z = X
    ;   fz_leq(Y, X) -> Z = Y
    ;   fz_below(X, Xs), fz_below(Y, Ys), lists:member(Z0, Xs), fz_in(Z0, Ys) -> Z = Z0
    ;   fz_undefined('@inf')
    ).

fz_spelt(X, X).
