% Weak unification, left to right. R is R0 conjoined with each similarity used.
fz_match(As, Bs, R0, R) :-
    fz_match(As, Bs, [], R0, R).
fz_match([], [], _, R, R).
fz_match([A|As], [B|Bs], Open, R0, R) :-
    fz_weak(A, B, Open, R0, R1),
    fz_match(As, Bs, Open, R1, R).

fz_weak(A, B, Open, R0, R) :-
    (   A = B
    ->  R = R0
    ;   fz_cycle(Open, A, B)
    ->  R = R0
    ;   nonvar(A),
        nonvar(B),
        A =.. [F|As],
        B =.. [G|Bs],
        (   F == G
        ->  R1 = R0
        ;   length(As, Arity),
            once(fz_similar(F, G, Arity, S)),
            fz_conjoin(R0, S, R1)
        ),
        fz_match(As, Bs, [A-B|Open], R1, R)
    ).

fz_cycle([A0-B0|Open], A, B) :-
    (   system:same_term(A0, A), system:same_term(B0, B)
    ->  true
    ;   fz_cycle(Open, A, B)
    ).

fz_conjoin(R0, S, R) :-
    fz_and(R0, S, R),
    fz_above_bottom(R),
    fz_passes_cut(R).

% An added fact of the predicate of Atom that matches it by similarity.
fz_added(Atom, D) :-
    functor(Atom, Name, Arity),
    functor(Head, Name, Arity),
    fuzzy_fact(Head, Degree),
    fz_fact_degree(Atom, Head, Degree, D).

% An added fact of a predicate that is similar to that of Atom.
fz_added_similar(Atom, D) :-
    functor(Atom, Name, _),
    fuzzy_fact(Head, Degree),
    \+ functor(Head, Name, _),
    fz_fact_degree(Atom, Head, Degree, D).

fz_fact_degree(Atom, Head, Degree, D) :-
    fz_top(Top),
    fz_match([Atom], [Head], Top, R),
    fz_checked_degree(Degree, D0),
    fz_and(R, D0, D).
