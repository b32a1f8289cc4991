% entry: p(X)
% goal: p(b)
p(X) :- kind(K), first(K, X).
kind(letter).
first(K, X) :- item(K, X), !.
item(letter, a).
item(letter, b).

% ---- residual
% Specialized for: p(X)

% The entry p(X).
p(X) :- (X = a -> true ; X = b).
