% A degree carries the story of its computation, which the order ignores.
member(info(X, _)) :- number(X), 0 =< X, X =< 1.
bot(info(0, _)).
top(info(1, '')).
leq(info(X, _), info(Y, _)) :- X =< Y.
and_prod(info(X, S), info(Y, T), info(Z, U)) :- Z is X * Y, glue(S, T, U).
glue(S, T, U) :- name(S, Cs), name(T, Ds), append(Cs, Ds, Es), name(U, Es).
