% entry: p(X)
p(X) :- top, not(X).
top.
top.
not(a).

% ---- residual
% The entry p(X).
p(a).
p(a).
