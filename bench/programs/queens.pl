upto(0, []).
upto(N, [N|T]) :- N > 0, M is N - 1, upto(M, T).
take(X, [X|T], T).
take(X, [H|T], [H|R]) :- take(X, T, R).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Ps, Q, E).
place([], Qs, Qs, 1.0).
place(Free, Placed, Qs, D) :- take(Q, Free, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Qs, E), D is 0.99 * E.
main(N, D) :- upto(N, Free), place(Free, [], _, D).
