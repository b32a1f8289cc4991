% Floating point: three bodies under gravity, for a hundred steps.
pull([], _, _, AX, AY, AX, AY).
pull([body(M, X, Y, _, _)|Bodies], PX, PY, AX0, AY0, AX, AY) :-
    DX is X - PX, DY is Y - PY, Square is DX * DX + DY * DY + 0.01, Force is M / (Square * sqrt(Square)),
    AX1 is AX0 + DX * Force, AY1 is AY0 + DY * Force, pull(Bodies, PX, PY, AX1, AY1, AX, AY).

advance([], _, []).
advance([body(M, X, Y, VX, VY)|Bodies], All, [body(M, X1, Y1, VX1, VY1)|Moved]) :-
    pull(All, X, Y, 0.0, 0.0, AX, AY), VX1 is VX + 0.01 * AX, VY1 is VY + 0.01 * AY,
    X1 is X + 0.01 * VX1, Y1 is Y + 0.01 * VY1, advance(Bodies, All, Moved).

simulate(0, Bodies, Bodies) :- !.
simulate(N, Bodies0, Bodies) :- advance(Bodies0, Bodies0, Bodies1), M is N - 1, simulate(M, Bodies1, Bodies).

top :-
    simulate(100, [body(10.0, 0.0, 0.0, 0.0, 0.0), body(0.1, 2.0, 0.0, 0.0, 2.2), body(0.1, 0.0, 4.0, -1.6, 0.0)], [body(_, X, _, _, _)|_]),
    abs(X) < 1.0.
