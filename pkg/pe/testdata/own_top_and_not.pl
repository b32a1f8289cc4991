% entry: p(X)
p(X) :- top, not(X).
top.
top.
not(a).

% ---- residual
% Specialized for: p(X)

% The entry p(X).
p(a).
p(a).
