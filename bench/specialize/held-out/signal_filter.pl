% A chain of signal filters with known coefficients, each a pass over the samples.
% entry: condition(Samples, Output)
% goal: condition([3, 8, 15, 4, -6, 22, 41, 17, 9, -12, 5, 30, 28, 2, 0, 11], Output)
condition(Samples, Output) :- chain(Stages), apply_stages(Stages, Samples, Output).

chain([offset(-2), convolve([1, 2, 1]), gain(3), polynomial([1, 0, 2]), clip(0, 20000), decimate(2)]).

apply_stages([], Xs, Xs).
apply_stages([Stage|Stages], Xs, Zs) :- stage(Stage, Xs, Ys), apply_stages(Stages, Ys, Zs).

stage(convolve(Kernel), Xs, Ys) :- !, windows(Xs, Kernel, Ys).
stage(decimate(N), Xs, Ys) :- !, every(Xs, N, 1, Ys).
stage(Pointwise, Xs, Ys) :- each(Xs, Pointwise, Ys).

each([], _, []).
each([X|Xs], F, [Y|Ys]) :- point(F, X, Y), each(Xs, F, Ys).

point(offset(K), X, Y) :- Y is X + K.
point(gain(K), X, Y) :- Y is X * K.
point(polynomial(Cs), X, Y) :- horner(Cs, X, 0, Y).
point(clip(Low, _), X, Low) :- X < Low, !.
point(clip(_, High), X, High) :- X > High, !.
point(clip(_, _), X, X).

horner([], _, Y, Y).
horner([C|Cs], X, Y0, Y) :- Y1 is Y0 * X + C, horner(Cs, X, Y1, Y).

windows(Xs, Kernel, [Y|Ys]) :-
    same_length(Kernel, Window),
    append(Window, _, Xs), !,
    dot(Kernel, Window, Y),
    Xs = [_|Rest],
    windows(Rest, Kernel, Ys).
windows(_, _, []).

dot([], [], 0).
dot([A|As], [B|Bs], S) :- dot(As, Bs, S0), S is S0 + A * B.

every([], _, _, []).
every([X|Xs], N, 1, [X|Ys]) :- !, every(Xs, N, N, Ys).
every([_|Xs], N, K, Ys) :- J is K - 1, every(Xs, N, J, Ys).
