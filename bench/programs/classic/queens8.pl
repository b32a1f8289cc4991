% All ways to place eight queens.
pick([X|Xs], Xs, X).
pick([Y|Xs], [Y|Ys], X) :- pick(Xs, Ys, X).

safe(Placed, Q) :- safe(Placed, Q, 1).
safe([], _, _) :- !.
safe([P|Ps], Q, D) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Ps, Q, E).

place([], Qs, Qs).
place(Free, Placed, Qs) :- pick(Free, Rest, Q), safe(Placed, Q), place(Rest, [Q|Placed], Qs).

top :- findall(Qs, place([1,2,3,4,5,6,7,8], [], Qs), All), length(All, 92).
