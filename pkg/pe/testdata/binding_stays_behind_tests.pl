% entry: p(X, K)
% goal: p(a, K)
% goal: p(Z, Z)
p(X, open) :- var(X), q(X).
p(X, other) :- X \== a, q(X).
p(X, apart) :- X \= b, q(X).
p(X, absent) :- \+ r(X), q(X).
p(X, large) :- X \== b, q(X).
q(a).
r(b).

% ---- residual
% Specialized for: p(X, K)

% The entry p(X, K).
p(X, open) :- var(X), X = a.
p(X, other) :- X \== a, X = a.
p(X, apart) :- X \= b, X = a.
p(X, absent) :- X \= b, X = a.
p(a, large).
