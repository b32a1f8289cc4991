% entry: sign(N, S)
% goal: sign(2, S)
% goal: sign(0, plus)
sign(N, S) :- (N > 0 -> named(1, S) ; named(0, S)).
named(0, other).
named(1, plus).

% ---- residual
% Specialized for: sign(N, S)

% The entry sign(N, S).
sign(N, S) :- (N > 0 -> S = plus ; S = other).
