% The tenth power of 1 + x + y + z. A polynomial is a number or p(Variable, Terms).
before(x, y). before(y, z). before(x, z).

add(p(V, As), p(V, Bs), p(V, Cs)) :- !, add_terms(As, Bs, Cs).
add(p(V, As), p(W, Bs), p(V, Cs)) :- before(V, W), !, add_constant(As, p(W, Bs), Cs).
add(A, p(V, Bs), p(V, Cs)) :- !, add_constant(Bs, A, Cs).
add(p(V, As), B, p(V, Cs)) :- !, add_constant(As, B, Cs).
add(A, B, C) :- C is A + B.

add_terms([], Ts, Ts) :- !.
add_terms(Ts, [], Ts) :- !.
add_terms([t(E, A)|As], [t(E, B)|Bs], [t(E, C)|Cs]) :- !, add(A, B, C), add_terms(As, Bs, Cs).
add_terms([t(E, A)|As], [t(F, B)|Bs], [t(E, A)|Cs]) :- E < F, !, add_terms(As, [t(F, B)|Bs], Cs).
add_terms(As, [T|Bs], [T|Cs]) :- add_terms(As, Bs, Cs).

add_constant([t(0, A)|Ts], B, [t(0, C)|Ts]) :- !, add(A, B, C).
add_constant(Ts, B, [t(0, B)|Ts]).

mul(p(V, As), p(V, Bs), p(V, Cs)) :- !, mul_terms(As, Bs, Cs).
mul(p(V, As), p(W, Bs), p(V, Cs)) :- before(V, W), !, scale(As, p(W, Bs), Cs).
mul(A, p(V, Bs), p(V, Cs)) :- !, scale(Bs, A, Cs).
mul(p(V, As), B, p(V, Cs)) :- !, scale(As, B, Cs).
mul(A, B, C) :- C is A * B.

mul_terms([], _, []) :- !.
mul_terms(_, [], []) :- !.
mul_terms([A|As], Bs, Cs) :- by_term(Bs, A, Front), mul_terms(As, Bs, Back), add_terms(Front, Back, Cs).

by_term([], _, []) :- !.
by_term([t(E, A)|As], t(F, B), [t(G, C)|Cs]) :- G is E + F, mul(A, B, C), by_term(As, t(F, B), Cs).

scale([], _, []) :- !.
scale([t(E, A)|As], B, [t(E, C)|Cs]) :- mul(A, B, C), scale(As, B, Cs).

power(0, _, 1) :- !.
power(N, P, R) :- Half is N >> 1, N is Half << 1, !, power(Half, P, Q), mul(Q, Q, R).
power(N, P, R) :- M is N - 1, power(M, P, Q), mul(P, Q, R).

top :-
    add(p(x, [t(0, 1), t(1, 1)]), p(y, [t(1, 1)]), A), add(p(z, [t(1, 1)]), A, B),
    power(10, B, p(x, [_, t(1, p(y, [t(0, p(z, [t(0, 10)|_]))|_]))|_])).
