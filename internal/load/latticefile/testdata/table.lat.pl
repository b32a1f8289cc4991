% Three numbers, and connectives as tables.
member(0). member(0.5). member(1).
bot(0). top(1).
leq(X, Y) :- X =< Y.
and_min(0, _, 0). and_min(_, 0, 0). and_min(1, X, X). and_min(X, 1, X). and_min(0.5, 0.5, 0.5).
agr_flip(0.0, 1.0). agr_flip(0.5, 0.5). agr_flip(1.0, 0.0).
