% entry: p(X, Y)
:- dynamic(d/1).
p(X, Y) :- d(X), q(Y).
d(1).
d(2).
q(a).
q(b).

% ---- residual
% Specialized for: p(X, Y)
:- dynamic(d/1).

% The entry p(X, Y).
p(X, Y) :- d(X), q(Y).

% q(Y) stands for any call of the original q/1.
q(a).
q(b).

% d/1 stays as it is: it is dynamic.
d(1).
d(2).
