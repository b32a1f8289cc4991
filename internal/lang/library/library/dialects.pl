% FASILL's findall/4: the items of some Item-Degree pairs, and the formula that joins their degrees.
combined_(_, Connective, _, _) :- var(Connective), throw(error(instantiation_error, findall/4)).
combined_(Pairs, Connective, Items, Formula) :-
    Connective =.. Parts, atomic_list_concat(Parts, Spelling), joined_(Pairs, Spelling, Items, Formula).

joined_([], _, [], true).
joined_([Item-Degree|Pairs], Spelling, Items, Formula) :-
    Items = [Item|Rest], Formula =.. [Spelling, Degree, Others], joined_(Pairs, Spelling, Rest, Others).

% Bousi~Prolog's weak unification, whose degree is the least similarity that it uses.
least_similar_(A, B) :-
    (   compound(A), compound(B)
    ->  functor(A, F, N), functor(B, G, N), functor(RootA, F, N), functor(RootB, G, N), A =.. [_|As], B =.. [_|Bs],
        '&godel'(RootA ~ RootB, all_least_similar_(As, Bs))
    ;   A ~ B
    ).

all_least_similar_([], []).
all_least_similar_([A|As], [B|Bs]) :- '&godel'(least_similar_(A, B), all_least_similar_(As, Bs)).

% Its other relations, which bind nothing. The program has a fact '$relation'(Key) with the degree of each
% related pair of names, and '$irreflexive'(Relation). A key is an atom that no equation names.
related_(Relation, A, B) :-
    (   ( var(A) ; var(B) )
    ->  A == B
    ;   functor(A, F, N), functor(B, G, N), A =.. [_|As], B =.. [_|Bs],
        '&godel'(related_names_(Relation, F, G), all_related_(As, Bs, Relation))
    ).

all_related_([], [], _).
all_related_([A|As], [B|Bs], Relation) :- '&godel'(related_(Relation, A, B), all_related_(As, Bs, Relation)).

related_names_(Relation, F, G) :-
    (   F == G, \+ '$irreflexive'(Relation)
    ->  true
    ;   atom(F), atom(G), atomic_list_concat([Relation, F, G], '\n', Key), '$relation'(Key)
    ).
