% Matches patterns with segment variables against a small generated database.
units(0, _, []) :- !.
units(N, Patterns, [unit(N, Own)|Units]) :-
    rotate(Patterns, Own), M is N - 1, units(M, Own, Units).

rotate([P|Ps], Rotated) :- app(Ps, [P], Rotated).

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

investigate([], _, N, N).
investigate([unit(_, Data)|Units], Patterns, N0, N) :- each(Data, Patterns, N0, N1), investigate(Units, Patterns, N1, N).

each([], _, N, N).
each([D|Ds], Patterns, N0, N) :- try(Patterns, D, N0, N1), each(Ds, Patterns, N1, N).

try([], _, N, N).
try([P|Ps], D, N0, N) :- ( \+ match(D, P) -> N1 = N0 ; N1 is N0 + 1 ), try(Ps, D, N1, N).

match([], []) :- !.
match([X|Xs], [P|Ps]) :- var(P), !, X = P, match(Xs, Ps).
match(Xs, [P|Ps]) :- nonvar(P), P = star(Segment), !, app(Segment, Rest, Xs), match(Rest, Ps).
match([X|Xs], [P|Ps]) :- ( atom(X) -> X = P ; match(X, P) ), match(Xs, Ps).

top :-
    units(40, [[a,a,a,b,b,b,b,a,a,a,a,a,b,b,a,a,a], [a,a,b,b,b,b,a,a,[a,a],[b,b]], [a,a,a,b,[b,a],b,a,b,a]], Units),
    investigate(Units, [[star(A), B, star(C), B, a, star(A), a, star(C), star(A)],
                        [star(A), star(C), star(C), star(A), [star(A)], [star(C)]],
                        [_, _, star(_), [b, a], star(_), _, _]], 0, N),
    N >= 40.
