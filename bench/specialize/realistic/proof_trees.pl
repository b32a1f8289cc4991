% A meta-interpreter with a depth bound that builds proof trees, for a known sorting program.
% entry: sorted_with_proof(List, Sorted, Size)
% goal: sorted_with_proof([5, 3, 8, 1, 9, 2, 7, 4], Sorted, Size)
sorted_with_proof(List, Sorted, Size) :- solve(qsort(List, Sorted, []), 40, Proof), !, size(Proof, Size).

rule(qsort([], Ys, Ys), true).
rule(qsort([X|Xs], Ys, Rest), (split(Xs, X, Small, Large), qsort(Small, Ys, [X|Middle]), qsort(Large, Middle, Rest))).
rule(split([], _, [], []), true).
rule(split([X|Xs], P, Small, Large),
     ( X =< P -> Small = [X|S], split(Xs, P, S, Large) ; Large = [X|L], split(Xs, P, Small, L) )).
rule(len([], 0), true).
rule(len([_|Xs], N), (len(Xs, M), N is M + 1)).

builtin(G) :- functor(G, Name, Arity), memberchk(Name/Arity, [(=)/2, (=<)/2, (<)/2, (is)/2]).

solve(true, _, leaf) :- !.
solve((A, B), D, both(P, Q)) :- !, solve(A, D, P), solve(B, D, Q).
solve((C -> T ; E), D, Proof) :- !,
    (   solve(C, D, P)
    ->  solve(T, D, Q), Proof = both(P, Q)
    ;   solve(E, D, Proof)
    ).
solve(\+ A, D, unprovable(A)) :- !, \+ solve(A, D, _).
solve(G, _, given(G)) :- builtin(G), !, call(G).
solve(G, 0, _) :- !, format("too deep at ~w~n", [G]), fail.
solve(G, D, because(G, Proof)) :- E is D - 1, rule(G, Body), solve(Body, E, Proof).

size(leaf, 0).
size(given(_), 1).
size(unprovable(_), 1).
size(both(P, Q), N) :- size(P, A), size(Q, B), N is A + B.
size(because(_, P), N) :- size(P, M), N is M + 1.
