% entry: p(X, X)
% goal: p(a, a)
p(Y, f(Y)) :- fail.
p(a, a).

% ---- residual
% Specialized for: p(X, X)

% The entry is widened to p(X, X1): some of its arguments cannot be matched ahead of time.
p(a, a).
