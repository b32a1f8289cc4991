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
% The entry p(X, K).
p(X, open) :- var(X), q(X).
p(X, other) :- X \== a, q(X).
p(X, apart) :- X \= b, q(X).
p(X, absent) :- \+ r(X), q(X).
p(a, large).

% q(X) stands for any call of the original q/1.
q(a).

% r(X) stands for any call of the original r/1.
r(b).
