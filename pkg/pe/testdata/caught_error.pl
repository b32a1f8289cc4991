% entry: p(X, R)
% goal: p(0, R)
p(X, R) :- catch(q(X), error(E, _), R = E).
q(X) :- _ is 1 / X, r(b).
r(a).

% ---- residual
% Specialized for: p(X, R)

% The entry p(X, R).
p(X, R) :- catch((_ is 1 / X, fail), error(E, _), R = E).
