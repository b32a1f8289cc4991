% The cheapest path across a grid, by Dijkstra's algorithm with a skew heap.
merge(empty, Heap, Heap) :- !.
merge(Heap, empty, Heap) :- !.
merge(h(C, X, L, R), h(D, Y, M, S), h(C, X, Merged, L)) :- C =< D, !, merge(R, h(D, Y, M, S), Merged).
merge(Heap, h(D, Y, M, S), h(D, Y, Merged, M)) :- merge(S, Heap, Merged).

step(X0/Y, X/Y) :- ( X is X0 + 1, X =< 10 ; X is X0 - 1, X >= 1 ).
step(X/Y0, X/Y) :- ( Y is Y0 + 1, Y =< 10 ; Y is Y0 - 1, Y >= 1 ).

push([], _, Heap, Heap).
push([X/Y|Nodes], Cost, Heap0, Heap) :-
    Next is Cost + 1 + (X * 7 + Y * 13) mod 5, merge(h(Next, X/Y, empty, empty), Heap0, Heap1), push(Nodes, Cost, Heap1, Heap).

cheapest(h(Cost, Goal, _, _), _, Goal, Cost) :- !.
cheapest(h(Cost, Node, L, R), Done, Goal, Least) :-
    merge(L, R, Rest),
    (   memberchk(Node, Done) -> cheapest(Rest, Done, Goal, Least)
    ;   findall(Next, step(Node, Next), Nodes), push(Nodes, Cost, Rest, Heap), cheapest(Heap, [Node|Done], Goal, Least)
    ).

top :- cheapest(h(0, 1/1, empty, empty), [], 10/10, Cost), Cost > 18.
