% Statistics of a sample, each a pass of its own built from maplist and foldl, chosen by a known list of names.
% entry: summary(Sample, Report)
% goal: summary([2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0, 1.5, 8.25, 3.0, 6.5], Report)
summary(Sample, Report) :- maplist(measure(Sample), [count, mean, deviation, range, above(5)], Report).

measure(Sample, Name, Name = Value) :- statistic(Name, Sample, Value).

statistic(count, Xs, N) :- foldl(tally, Xs, 0, N).
statistic(total, Xs, S) :- foldl(add, Xs, 0, S).
statistic(mean, Xs, M) :- statistic(total, Xs, S), statistic(count, Xs, N), N > 0, M is S / N.
statistic(variance, Xs, V) :-
    statistic(mean, Xs, M),
    maplist(minus(M), Xs, Ds),
    maplist(power(2), Ds, Squares),
    statistic(mean, Squares, V).
statistic(deviation, Xs, D) :- statistic(variance, Xs, V), D is sqrt(V).
statistic(least, [X|Xs], M) :- foldl(smaller, Xs, X, M).
statistic(greatest, [X|Xs], M) :- foldl(larger, Xs, X, M).
statistic(range, Xs, R) :- statistic(least, Xs, Low), statistic(greatest, Xs, High), R is High - Low.
statistic(above(Limit), Xs, N) :- include(exceeds(Limit), Xs, Large), statistic(count, Large, N).
statistic(median, Xs, M) :- msort(Xs, Sorted), length(Sorted, N), Middle is N // 2, nth0(Middle, Sorted, M).

tally(_, N0, N) :- N is N0 + 1.
add(X, S0, S) :- S is S0 + X.
minus(M, X, D) :- D is X - M.
exceeds(Limit, X) :- X > Limit.

power(0, _, 1) :- !.
power(N, X, P) :- M is N - 1, power(M, X, Q), P is Q * X.

smaller(X, Y, X) :- X < Y, !.
smaller(_, Y, Y).

larger(X, Y, Z) :- ( X > Y -> Z = X ; Z = Y ).
