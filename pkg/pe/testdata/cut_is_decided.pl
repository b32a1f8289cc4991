% entry: p(X, Y)
% goal: p(1, Y)
% goal: p(0, zero)
% goal: p(0, other)
kind(K, N, zero) :- K == count, N =:= 0, !.
kind(count, _, other) :- !.
kind(_, _, unknown).
p(X, Y) :- kind(size, X, A), A == unknown, kind(count, X, Y).

% ---- residual
% Specialized for: p(X, Y)

% The entry p(X, Y).
p(X, Y) :- ((Y = zero, X =:= 0 ; Y = other) -> true ; Y = unknown).
