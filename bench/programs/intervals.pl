take(X, [X|T], T).
take(X, [H|T], [H|R]) :- take(X, T, R).
upto(0, []).
upto(N, [N|T]) :- N > 0, M is N - 1, upto(M, T).
rapport(A, B, 0.9, 1.0) :- (A + B) mod 3 =:= 0.
rapport(A, B, 0.7, 0.85) :- (A + B) mod 3 =:= 1.
row(_, [], [], 1.0, 1.0).
row(Last, Guests, [G|Row], Low, High) :-
    take(G, Guests, Rest), rapport(Last, G, A, B), row(G, Rest, Row, C, D), Low is A * C, High is B * D.
main(N, Low, High) :- upto(N, Guests), row(0, Guests, _, Low, High).
