% The sum of the squares up to N, by way of two lists.
% entry: sum_squares(N, Sum)
% goal: sum_squares(15, Sum)
sum_squares(N, Sum) :- range(1, N, Ns), squares(Ns, Squares), sum(Squares, 0, Sum).

range(M, N, []) :- M > N.
range(M, N, [M|Ms]) :- M =< N, Next is M + 1, range(Next, N, Ms).

squares([], []).
squares([N|Ns], [S|Ss]) :- square(N, S), squares(Ns, Ss).
square(N, S) :- S is N * N.

sum([], S, S).
sum([N|Ns], S0, S) :- S1 is S0 + N, sum(Ns, S1, S).
