% recommend with similar users, by hand. The generated sim/3 is the closure of
% the equations, with each user similar to itself.
friend_of(U, V, D) :- ( var(U) -> friend(U, V, D) ; sim(U, S, R), friend(S, V, E), D is min(R, E) ).
liked_by(U, F, D) :- sim(U, S, R), likes(S, F, E), D is min(R, E).
suggest(U, F, D) :-
    friend_of(U, V, A), friend_of(V, W, B), liked_by(W, F, L),
    (acclaimed(F, C) *-> true ; C = 0.0),
    (liked_by(U, F, E) *-> true ; E = 0.0),
    D is 0.9 * (A * B) * (L * ((C + E * E) / 2)), D > 0.
