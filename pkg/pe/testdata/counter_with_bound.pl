% entry: upto(1, 6, L)
upto(I, N, []) :- I > N.
upto(I, N, [I|L]) :- I =< N, J is I + 1, upto(J, N, L).

% ---- residual
% Specialized for: upto(1, 6, L)

% The entry upto(1, 6, L).
upto(1, 6, [1, 2, 3, 4, 5, 6]).
