% entry: p(X, Y)
% goal: p(2, Y)
% goal: p(X, b)
:- dynamic(d/1).
d(1).
d(2).
first(X, a) :- d(X), ( X > 1, ! ; true ).
first(_, b).
p(X, Y) :- d(X), first(X, Y).
p(_, c).

% ---- residual
% Specialized for: p(X, Y)
:- dynamic(d/1).

% The entry p(X, Y).
p(X, Y) :- d(X), first_1(Y, X).
p(_, c).

% first_1(Y, X) stands for first(X, Y).
first_1(a, X) :- d(X), (X > 1, ! ; true).
first_1(b, _).

% d/1 stays as it is: it is dynamic.
d(1).
d(2).
