% entry: p(X, Y)
% goal: p(1, f(b))
% goal: p(0, Y)
shape(f(a)).
name(f(X), X).
p(X, Y) :- X > 0, !, shape(Y), name(Y, N), write(N).
p(_, f(b)).

% ---- residual
% Specialized for: p(X, Y)

% The entry p(X, Y).
p(X, Y) :- X > 0, !, Y = f(a), write(a).
p(_, f(b)).
