% A product of two unit intervals, written as pairs.
member((X, Y)) :- forall(member(Z, [X, Y]), (number(Z), Z >= 0, Z =< 1)).
bot((0, 0)).
top((1, 1)).
leq((A, B), (C, D)) :- A =< C, B =< D.
and_prod((A, B), (C, D), (E, F)) :- E is A * C, F is B * D.
and_luka((A, B), (C, D), (E, F)) :- E is max(0, A + C - 1), F is max(0, B + D - 1).
