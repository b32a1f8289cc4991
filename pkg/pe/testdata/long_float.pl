% entry: p(X, Y)
p(X, Y) :- X is 0.1 + 0.2, Y is 0.25 + 0.5.

% ---- residual
% Specialized for: p(X, Y)

% The entry p(X, Y).
p(0.30000000000000004, 0.75).
