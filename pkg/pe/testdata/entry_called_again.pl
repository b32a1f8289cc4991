% entry: count(2, L)
count(0, []).
count(N, [N|L]) :- N > 0, M is N - 1, count(M, L).

% ---- residual
% Specialized for: count(2, L)

% The entry count(2, L).
count(2, [2, 1]).
