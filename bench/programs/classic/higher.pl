% Higher-order list processing, sorting and all-solutions predicates from the library.
square(X, Y) :- Y is X * X mod 97.
odd(X) :- X mod 2 =:= 1.
add(X, Sum0, Sum) :- Sum is Sum0 + X.
keyed(X, Key-X) :- Key is X mod 7.

top :-
    numlist(1, 200, Ns), maplist(square, Ns, Squares), include(odd, Squares, Odds), foldl(add, Odds, 0, Sum), Sum > 0,
    msort(Squares, Sorted), maplist(keyed, Sorted, Pairs), keysort(Pairs, ByKey), length(ByKey, 200),
    setof(K-Xs, setof(X, member(K-X, ByKey), Xs), Groups), length(Groups, 7),
    forall(between(1, 50, I), ( nth1(I, Ns, N), N =:= I )).
