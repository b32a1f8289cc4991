% entry: p(X)
% goal: p(a)
p(a).
p(X) :- check(X), q(b).
check(X) :- throw(bad(X)).
q(a).

% ---- residual
% Specialized for: p(X)

% The entry p(X).
p(a).
p(X) :- throw(bad(X)).
