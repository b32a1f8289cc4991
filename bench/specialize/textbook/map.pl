% Higher-order list predicates over call and =.., with known closures.
% entry: map(total, Rows, Sums)
% goal: map(total, [[1,2,3], [4,5,6], [7,8,9], [10]], Sums)
map(_, [], []).
map(P, [X|Xs], [Y|Ys]) :- Goal =.. [P, X, Y], call(Goal), map(P, Xs, Ys).

fold(_, Zero, [], Zero).
fold(P, Zero, [X|Xs], R) :- fold(P, Zero, Xs, Rest), Goal =.. [P, X, Rest, R], call(Goal).

total(Row, Sum) :- fold(add, 0, Row, Sum).
add(X, Y, Z) :- Z is X + Y.

mirror(L, R) :- mirror(L, [], R).
mirror([], A, A).
mirror([H|T], A, R) :- mirror(T, [H|A], R).
