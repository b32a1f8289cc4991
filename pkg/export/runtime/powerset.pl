% A set is a list of elements in their declared order.
fz_member(List, Set) :-
    ground(List),
    system:is_list(List),
    fz_elements(All),
    fz_common(List, All, List),
    fz_common(All, List, Set).

fz_degree_shape([_|_]).

fz_leq(X, Y) :-
    fz_common(X, Y, X).

fz_source(D, D).

fz_inf(X, Y, Z) :-
    fz_common(X, Y, Z).

fz_sup(X, Y, Z) :-
    fz_append(X, Y, Both),
    fz_elements(All),
    fz_common(All, Both, Z).

fz_common([], _, []).
fz_common([X|Xs], Ys, Common) :-
    (   fz_in(X, Ys)
    ->  Common = [X|Rest]
    ;   Common = Rest
    ),
    fz_common(Xs, Ys, Rest).
