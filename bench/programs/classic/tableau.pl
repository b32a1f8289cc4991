% A tableau prover for propositional logic, on the pigeonhole principle.
closed([F|Fs], True, False) :- expand(F, Fs, True, False).

expand(and(A, B), Fs, True, False) :- !, closed([A,B|Fs], True, False).
expand(or(A, B), Fs, True, False) :- !, closed([A|Fs], True, False), closed([B|Fs], True, False).
expand(not(not(A)), Fs, True, False) :- !, closed([A|Fs], True, False).
expand(not(and(A, B)), Fs, True, False) :- !, closed([or(not(A), not(B))|Fs], True, False).
expand(not(or(A, B)), Fs, True, False) :- !, closed([not(A), not(B)|Fs], True, False).
expand(not(A), Fs, True, False) :- !, ( among(A, True) -> true ; closed(Fs, True, [A|False]) ).
expand(A, Fs, True, False) :- ( among(A, False) -> true ; closed(Fs, [A|True], False) ).

among(X, [Y|Ys]) :- ( X == Y -> true ; among(X, Ys) ).

axiom(or(in(P, 1), or(in(P, 2), in(P, 3)))) :- between(1, 4, P).
axiom(not(and(in(P, H), in(Q, H)))) :- between(1, 3, H), between(1, 4, P), between(1, 4, Q), P < Q.

top :- findall(F, axiom(F), Fs), closed(Fs, [], []).
