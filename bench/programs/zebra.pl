% The zebra puzzle: unification of large terms, and backtracking.
in(X, [X|_]).
in(X, [_|T]) :- in(X, T).
right_of(A, B, [B, A|_]).
right_of(A, B, [_|T]) :- right_of(A, B, T).
next_to(A, B, L) :- right_of(A, B, L).
next_to(A, B, L) :- right_of(B, A, L).
zebra(Owner) :-
    Hs = [h(_, norwegian, _, _, _), _, h(_, _, _, milk, _), _, _],
    in(h(red, english, _, _, _), Hs), in(h(_, spanish, dog, _, _), Hs),
    in(h(green, _, _, coffee, _), Hs), in(h(_, ukrainian, _, tea, _), Hs),
    right_of(h(green, _, _, _, _), h(ivory, _, _, _, _), Hs),
    in(h(_, _, snails, _, winstons), Hs), in(h(yellow, _, _, _, kools), Hs),
    next_to(h(_, _, _, _, chesterfields), h(_, _, fox, _, _), Hs),
    next_to(h(_, _, _, _, kools), h(_, _, horse, _, _), Hs),
    in(h(_, _, _, juice, luckies), Hs), in(h(_, japanese, _, _, parliaments), Hs),
    next_to(h(_, norwegian, _, _, _), h(blue, _, _, _, _), Hs),
    in(h(_, Owner, zebra, _, _), Hs).
times(N) :- N > 0.
times(N) :- N > 1, M is N - 1, times(M).
main(N) :- times(N), zebra(_).
